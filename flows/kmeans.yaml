# Liu, An, Xu, Jia, Gan and Yuen, "K-Means Based Constellation Optimization for Index Modulated
# Reconfigurable Intelligent Surfaces", arXiv 2207.09766.
# All bits go on the choice of pattern. For each channel, a few are chosen whose points lie far apart.
title: K-means reflection constellation
description: Index modulation over patterns that are chosen, for each channel, by clustering their gains.

params:
  snr_db: {default: 0, help: transmit power over noise power; there is no path loss}
  design:
    default: kmeans
    choices: [kmeans, sum-distance, on-off, random, greedy, max-min, psk]
    help: the paper's Algorithm 1, its benchmarks A, B and C, or three further designs
  elements: 4
  tx: 3
  points: 4
  levels: 2
  rotation: {default: auto, choices: [auto, symmetric, random, none], help: "the transmitter's phases; auto is none for design random, else symmetric"}
  labels: {default: auto, choices: [auto, chain, natural], help: "auto is natural for on-off and random, Gray for psk, else chain (generalised Gray)"}
  csi_variance: 0 # 0.01 is our reading of the paper's imperfect estimate
  phase_bits: 0
  uses: 1
  theory: {default: false, help: add the paper's bound (eq. 14)}
  picture: {default: false, help: "draw one channel's constellation, and report the mean sum of distances"}

# Of a list of alternatives, the first whose condition holds is used.
blocks:
  bits:     {type: source.bits, uses: $uses}
  mapper:   {type: mapper.index, modulation: none}
  fading:   {type: fading.rayleigh, elements: $elements, tx: $tx}
  estimate: {type: csi.additive, variance: $csi_variance}
  candidates:
    - {type: codebook.on-off, points: $points, when: {design: on-off, rotation: auto}}
    - {type: codebook.on-off, points: $points, rotation: $rotation, when: {design: on-off}}
    - {type: codebook.candidates, levels: $levels, rotation: none, when: {design: random, rotation: auto}}
    - {type: codebook.candidates, levels: $levels, rotation: symmetric, when: {rotation: auto}}
    - {type: codebook.candidates, levels: $levels, rotation: $rotation}
  design: {type: codebook.$design, points: $points, unless: {design: on-off}}
  codebook:
    - {type: codebook.labels, labels: natural, when: {labels: auto, design: [on-off, random]}}
    - {type: codebook.labels, labels: gray, when: {labels: auto, design: psk}}
    - {type: codebook.labels, labels: chain, when: {labels: auto}}
    - {type: codebook.labels, labels: $labels}
  precoder: {type: precoder.codebook}
  ris:      {type: ris.controller, phase_bits: $phase_bits} # real cells and faults go here too
  channel:  {type: channel.ris}
  response: {type: channel.response}
  noise:    {type: noise.awgn, snr_db: $snr_db}
  detector: {type: detector.nearest}
  theory:   {type: theory.union, allow_for_estimate: false, when: $theory}
  picture:  {type: codebook.picture, when: $picture}
  ber:      {type: sink.ber}

connect:
  - bits -> mapper -> precoder -> channel -> noise -> detector -> ber # the signal
  - codebook -> mapper -> ris -> channel                              # the pattern that the surface takes
  - fading -> channel
  - fading -> estimate -> candidates -> design -> codebook -> precoder
  - estimate -> codebook -> ris -> response -> detector               # what the receiver expects
  - estimate -> response
  - noise -> theory
  - response -> theory
  - candidates -> picture
  - codebook -> picture
  - bits -> ber.sent

sweep: {snr_db: "-10:2:16"}
stop: {errors: 500, max_trials: 5e6}
