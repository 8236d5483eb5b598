# One antenna at each end and no direct path. Each element cancels the phase of its own two hops.
title: Passive beamforming
description: A surface aligns all its reflected paths, with continuous or rounded phases.

params:
  snr_db: {default: -28, help: transmit power over noise power; each hop has unit gain}
  elements: 64
  modulation: bpsk
  phase_bits: 0 # on a large surface 1, 2 and 3 bits cost 3.92, 0.91 and 0.22 dB
  uses: 1
  theory: {default: false, help: "add the exact BER of each channel, averaged over the trials"}

blocks:
  bits:     {type: source.bits, uses: $uses}
  mapper:   {type: mapper.index, modulation: $modulation}
  fading:   {type: fading.rayleigh, elements: $elements}
  codebook: {type: codebook.cophase}
  ris:      {type: ris.controller, phase_bits: $phase_bits} # real cells and faults go here too
  channel:  {type: channel.ris}
  response: {type: channel.response}
  noise:    {type: noise.awgn, snr_db: $snr_db}
  combiner: {type: combiner.mrc}
  detector: {type: detector.slicer}
  theory:   {type: theory.conditional, when: $theory}
  ber:      {type: sink.ber}

connect:
  - bits -> mapper -> channel -> noise -> combiner -> detector -> ber # the signal
  - mapper -> ris -> channel                                          # the pattern that the surface takes
  - fading -> channel
  - fading -> codebook -> ris -> response -> combiner                 # what the receiver expects
  - fading -> response
  - noise -> theory
  - response -> theory
  - bits -> ber.sent

sweep: {snr_db: "-40:2:-24"}
stop: {errors: 500, max_trials: 1e7}
