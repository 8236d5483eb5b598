title: Classical VBLAST down to a BER of 1e-5
flow: vblast-classical
set: {uses: 8}
stop: {precision: 0.03, max_trials: 3e7}
curves:
  - {name: ZF-SIC, sweep: {snr_db: "70:2.5:117.5"}}
  - {name: ML, set: {detector: ml}, sweep: {snr_db: "82:2:92"}}
