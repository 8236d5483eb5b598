title: "Khaleel and Basar, Fig. 5: RIS-assisted VBLAST over Rayleigh hops"
description: "Three modes, both detectors and 2-bit phases, with 2 x 2 antennas, BPSK and 256 elements."
flow: vblast
set: {uses: 8}
sweep: {snr_db: "50:5:115"}
stop: {precision: 0.04, max_trials: 2e6}
plot: {ymin: 1e-6}
curves:
  - &classical {name: Classical VBLAST, flow: vblast-classical, sweep: {snr_db: "50:2.5:115"}}
  - &paper {name: Algorithm 1}
  - &rounded {name: "Algorithm 1, 2-bit phases", set: {phase_bits: 2}}
  - {name: Algorithm 2 (greedy), set: {detector: greedy}}
panels:
  - {title: Full IM, set: {mode: full}}
  - {title: Partial IM, set: {mode: partial}, sweep: {snr_db: "50:2.5:97.5"}}
  - {title: Enhancing, set: {mode: enhancing}, sweep: {snr_db: "50:2.5:87.5"}, curves: [*classical, *paper, *rounded]} # no index to detect
