# Zhao, Zhang, Hu, Yang and Di Renzo, ICC 2023, doi 10.1109/ICC45041.2023.10279160.
# The index bits say how many groups of elements reflect; the receiver tells that from the amplitude.
title: Reflective group number index modulation
description: The number of reflecting groups carries bits beside the symbol, under an imperfect channel estimate.

params:
  power_dbm: {default: 20, help: mean transmit power}
  scheme: rgnim # or rim, the paper's benchmark
  modulation: qam4
  groups: 4
  elements: 64
  rho: 0.99
  detector: {default: nearest, choices: [nearest, scaled, ml], help: "nearest is the paper's eq. 5; the others allow for rho"}
  phase_bits: 0
  uses: 1
  theory: {default: false, help: "add the paper's bound (eqs. 8, 12, 13), which is for the nearest detector"}

blocks:
  bits:     {type: source.bits, uses: $uses}
  mapper:   {type: mapper.index, modulation: $modulation, indices: $groups}
  # Two hops of 100 m with path-loss exponent 2. The transmitter's fixed beam leaves
  # one Rayleigh coefficient at each element, so one antenna stands for its four.
  fading:   {type: fading.rayleigh, elements: $elements, gain_db: -80}
  estimate: {type: csi.correlated, rho: $rho}
  codebook: {type: codebook.groups, groups: $groups, scheme: $scheme}
  ris:      {type: ris.controller, phase_bits: $phase_bits} # real cells and faults go here too
  channel:  {type: channel.ris}
  response: {type: channel.response}
  noise:    {type: noise.awgn, signal_dbm: $power_dbm, noise_dbm: -50}
  detector: {type: detector.$detector}
  theory:   {type: theory.union, when: $theory}
  ber:      {type: sink.ber}

connect:
  - bits -> mapper -> channel -> noise -> detector -> ber         # the signal
  - mapper -> ris -> channel                                      # the pattern that the surface takes
  - fading -> channel
  - fading -> estimate -> codebook -> ris -> response -> detector # what the receiver expects
  - estimate -> response
  - noise -> theory
  - response -> theory
  - bits -> ber.sent

sweep: {power_dbm: "0:2:30"}
stop: {errors: 500, max_trials: 1e7}
