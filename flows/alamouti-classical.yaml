# Khaleel and Basar, "Reconfigurable Intelligent Surface-Empowered MIMO Systems", arXiv 2004.02238.
# The baseline of RIS-Alamouti: two antennas share the power, and there is no surface.
title: Classical Alamouti
description: Alamouti's code from two antennas to one, over the direct path.

params:
  snr_db: {default: 86, help: "total energy of a channel use over noise density, before the path loss"}
  modulation: {default: bpsk, help: "bpsk, qpsk or pskM"}
  uses: 1
  theory: {default: false, help: "add the exact symbol error rate (eqs. 9, 10), to compare with ser"}

blocks:
  bits:     {type: source.bits, uses: $uses}
  mapper:   {type: mapper.index, modulation: $modulation, streams: 2}
  precoder: {type: precoder.alamouti}
  fading:   {type: fading.direct, tx: 2, gain_db: -76.3687} # eq. 22 at 9.85 m
  channel:  {type: channel.ris}
  response: {type: channel.response}
  noise:    {type: noise.awgn, snr_db: $snr_db}
  combiner: {type: combiner.alamouti}
  detector: {type: detector.slicer}
  theory:   {type: theory.exact, rate: ser, when: $theory}
  ber:      {type: sink.ber}

connect:
  - bits -> mapper -> precoder -> channel -> noise -> combiner -> detector -> ber
  - fading -> channel
  - fading -> response -> combiner
  - noise -> theory
  - fading -> theory
  - bits -> ber.sent

sweep: {snr_db: "70:2:100"}
stop: {errors: 500, max_trials: 1e7}
