title: RIS-assisted VBLAST at low error rates
flow: vblast
set: {uses: 16}
stop: {precision: 0.05, max_trials: 8e6}
curves:
  - {name: Full IM, sweep: {snr_db: "102:3:108"}}
  - {name: Partial IM, set: {mode: partial}, sweep: {snr_db: "74:3:104"}}
  - {name: Enhancing, set: {mode: enhancing}, sweep: {snr_db: "70:2:88"}}
