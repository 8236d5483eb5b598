# Khaleel and Basar, "Reconfigurable Intelligent Surface-Empowered MIMO Systems", arXiv 2004.02238.
# A plain carrier lights the surface, whose two halves send an Alamouti word by their phases.
title: RIS-Alamouti
description: The two halves of a surface act as the two antennas of an Alamouti transmitter.

params:
  snr_db: {default: 76, help: "total energy of a channel use over noise density, before the path loss"}
  modulation: {default: bpsk, help: "bpsk, qpsk or pskM"}
  elements: 64
  phase_bits: 0
  uses: 1
  theory: {default: false, help: "add the exact symbol error rate (eqs. 9, 10), to compare with ser"}

blocks:
  bits:     {type: source.bits, uses: $uses}
  mapper:   {type: mapper.index, modulation: $modulation, streams: 2}
  # Eq. 23 at 1.8 GHz, with the carrier 1 m and the receiver 9 m from the surface.
  fading:   {type: fading.rayleigh, elements: $elements, hops: 1, gain_db: -84.2363}
  codebook: {type: codebook.symbols, modulation: $modulation, code: alamouti}
  ris:      {type: ris.controller, phase_bits: $phase_bits} # real cells and faults go here too
  channel:  {type: channel.ris}
  response: {type: channel.response}
  noise:    {type: noise.awgn, snr_db: $snr_db}
  combiner: {type: combiner.alamouti}
  detector: {type: detector.slicer}
  theory:   {type: theory.exact, rate: ser, when: $theory}
  ber:      {type: sink.ber}

connect:
  - bits -> mapper -> ris -> channel -> noise -> combiner -> detector -> ber # the symbols choose the pattern
  - fading -> channel
  - fading -> codebook -> ris -> response -> combiner                        # what the receiver expects
  - fading -> response
  - noise -> theory
  - fading -> theory
  - bits -> ber.sent

sweep: {snr_db: "60:2:90"}
stop: {errors: 500, max_trials: 1e7}
