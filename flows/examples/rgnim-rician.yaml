# Mixing: the flow rgnim, with the Rician hops of vblast. Only the fading block's k_db is new.
# A line of sight steadies the gain of each group, so the patterns' amplitudes stay apart.
title: RGNIM over Rician hops
description: Group number index modulation where both hops have a line of sight, which no paper treats.

params:
  k_db: -inf
  modulation: qam4
  groups: 4
  elements: 64
  rho: 1 # the estimate's error has the power of the whole hop, line of sight included
  phase_bits: 0
  uses: 16

blocks:
  bits:     {type: source.bits, uses: $uses}
  mapper:   {type: mapper.index, modulation: $modulation, indices: $groups}
  fading:   {type: fading.rayleigh, elements: $elements, k_db: $k_db, gain_db: -80}
  estimate: {type: csi.correlated, rho: $rho}
  codebook: {type: codebook.groups, groups: $groups}
  ris:      {type: ris.controller, phase_bits: $phase_bits}
  channel:  {type: channel.ris}
  response: {type: channel.response}
  noise:    {type: noise.awgn, signal_dbm: $power_dbm, noise_dbm: -50}
  detector: {type: detector.nearest}
  ber:      {type: sink.ber}

connect:
  - bits -> mapper -> channel -> noise -> detector -> ber
  - mapper -> ris -> channel
  - fading -> channel
  - fading -> estimate -> codebook -> ris -> response -> detector
  - estimate -> response
  - bits -> ber.sent

sweep:
  power_dbm: "6:2:24"
  k_db: [-inf, 0, 10]
stop: {errors: 1000, max_trials: 1e6}
plot: {ymin: 1e-6}
