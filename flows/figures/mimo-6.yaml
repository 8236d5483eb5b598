title: "Khaleel and Basar, Fig. 6: RIS-assisted VBLAST over Rician hops, K = 5 dB"
description: "As Fig. 5 with a line of sight on both hops, and the greedy detector on 512 elements."
flow: vblast
set: {k_db: 5, uses: 8}
sweep: {snr_db: "60:5:120"}
stop: {precision: 0.04, max_trials: 1e6}
plot: {ymin: 1e-6}
curves:
  - &classical {name: Classical VBLAST, flow: vblast-classical, sweep: {snr_db: "60:2.5:120"}}
  - &paper {name: Algorithm 1}
  - &rounded {name: "Algorithm 1, 2-bit phases", set: {phase_bits: 2}}
  - {name: Algorithm 2 (greedy), set: {detector: greedy}}
  - {name: "Algorithm 2, 512 elements", set: {detector: greedy, elements: 512}}
panels:
  - {title: Full IM, set: {mode: full}}
  - {title: Partial IM, set: {mode: partial}}
  - {title: Enhancing, set: {mode: enhancing}, curves: [*classical, *paper, *rounded]} # no index to detect
