# Khaleel and Basar, "Reconfigurable Intelligent Surface-Empowered MIMO Systems", arXiv 2004.02238.
# A plain carrier lights the surface, and every element takes the phase of the symbol.
title: Blind RIS access point
description: A surface that knows nothing of the channel sends PSK by its common phase.

params:
  snr_db: {default: 88, help: "total energy of a channel use over noise density, before the path loss"}
  modulation: {default: bpsk, help: "bpsk, qpsk or pskM"}
  elements: 64
  phase_bits: 0
  uses: 1
  theory: {default: false, help: "add the exact symbol error rate (eqs. 9, 10), to compare with ser"}

blocks:
  bits:     {type: source.bits, uses: $uses}
  mapper:   {type: mapper.index, modulation: $modulation}
  # Eq. 23 at 1.8 GHz, with the carrier 1 m and the receiver 9 m from the surface.
  fading:   {type: fading.rayleigh, elements: $elements, hops: 1, gain_db: -84.2363}
  codebook: {type: codebook.symbols, modulation: $modulation}
  ris:      {type: ris.controller, phase_bits: $phase_bits} # real cells and faults go here too
  channel:  {type: channel.ris}
  response: {type: channel.response}
  noise:    {type: noise.awgn, snr_db: $snr_db}
  detector: {type: detector.nearest}
  theory:   {type: theory.exact, rate: ser, when: $theory}
  ber:      {type: sink.ber}

connect:
  - bits -> mapper -> ris -> channel -> noise -> detector -> ber # the symbol chooses the pattern
  - fading -> channel
  - fading -> codebook -> ris -> response -> detector            # what the receiver expects
  - fading -> response
  - noise -> theory
  - fading -> theory
  - bits -> ber.sent

sweep: {snr_db: "60:3:105"}
stop: {errors: 500, max_trials: 1e7}
