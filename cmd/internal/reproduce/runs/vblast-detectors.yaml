title: Detectors of RIS-assisted VBLAST
flow: vblast
set: {uses: 8}
stop: {precision: 0.03, max_trials: 2e6}
curves:
  - {name: Algorithm 1, sweep: {snr_db: "90:2:98"}}
  - {name: Residual, set: {detector: residual}, sweep: {snr_db: "73:2:81"}}
  - {name: ML, set: {detector: ml}, sweep: {snr_db: "73:2:81"}}
