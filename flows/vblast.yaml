# Khaleel and Basar, "Reconfigurable Intelligent Surface-Empowered MIMO Systems", arXiv 2004.02238.
# The surface aligns its paths for one pair of antennas, and the choice of pair can carry bits.
title: RIS-assisted VBLAST with index modulation
description: Spatial multiplexing in which a surface strengthens one antenna pair, chosen by index bits.

params:
  snr_db: {default: 80, help: "total energy of a channel use over noise density, before the path loss"}
  mode: {default: full, choices: [full, partial, enhancing], help: "the pairs to choose from: all, those with equal numbers, or only the first"}
  detector:
    default: exhaustive
    choices: [exhaustive, greedy, residual, ml]
    help: exhaustive and greedy are the paper's Algorithms 1 and 2; residual and ml are better and cost more
  tx: 2
  rx: 2
  elements: 256
  modulation: bpsk
  k_db: -inf
  phase_bits: 0
  uses: 1
  theory: {default: false, help: "the paper gives no bound for VBLAST, so a result has none"}

blocks:
  bits:   {type: source.bits, uses: $uses}
  mapper: {type: mapper.index, modulation: $modulation, streams: $tx}
  # Eqs. 23 and 22 at 1.8 GHz: 3 m from each end to the surface, and 5.91 m between the ends.
  fading: {type: fading.rayleigh, elements: $elements, tx: $tx, rx: $rx, k_db: $k_db, gain_db: -84.2363, direct_db: -71.9317}
  # Of a list of alternatives, the first whose condition holds is used.
  codebook:
    - {type: codebook.cophase, pairs: all, when: {mode: full}}
    - {type: codebook.cophase, pairs: diagonal, when: {mode: partial}}
    - {type: codebook.cophase, pairs: first}
  ris:      {type: ris.controller, phase_bits: $phase_bits} # real cells and faults go here too
  channel:  {type: channel.ris}
  response: {type: channel.response}
  nulling:  {type: detector.nulling, unless: {detector: ml}}
  noise:    {type: noise.awgn, snr_db: $snr_db}
  detector:
    - {type: detector.ml, when: {detector: ml}}
    - {type: detector.sic, search: $detector}
  ber: {type: sink.ber}

connect:
  - bits -> mapper -> channel -> noise -> detector -> ber        # the signal
  - codebook -> mapper -> ris -> channel                         # the pattern that the surface takes
  - fading -> channel
  - fading -> codebook -> ris -> response -> nulling -> detector # what the receiver expects
  - fading -> response
  - bits -> ber.sent

sweep: {snr_db: "55:3:100"}
stop: {errors: 300, max_trials: 2e6}
