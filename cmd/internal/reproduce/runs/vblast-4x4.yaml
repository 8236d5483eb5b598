title: Detectors of RIS-assisted VBLAST, 4 x 4 antennas and 4-QAM
flow: vblast
set: {tx: 4, rx: 4, modulation: qam4, uses: 4}
stop: {precision: 0.06, max_trials: 2e5}
curves:
  - {name: Algorithm 1, sweep: {snr_db: "96:3:105"}}
  - {name: Residual, set: {detector: residual}, sweep: {snr_db: "74:2:80"}}
  - {name: ML, set: {detector: ml}, sweep: {snr_db: "72:1.5:75"}}
