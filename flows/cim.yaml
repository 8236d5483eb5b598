# Raeisi, Koc, Yildirim, Basar and Le-Ngoc, IEEE Trans. Wireless Commun., 2024, doi 10.1109/TWC.2023.3290618.
# The index bits say towards which cluster of a mmWave channel the surface steers; the receiver listens to each.
title: Cluster index modulation
description: A surface steers a mmWave beam to one of the channel's clusters, whose index carries bits beside the symbol.

params:
  power_dbm: {default: 50, help: transmit power}
  selection:
    default: bgcs
    choices: [bgcs, simple, ssm, rcs, omp]
    help: "bgcs is the paper's Algorithm 1; the others are its benchmarks, of which rcs and omp need beams: 1"
  beams: 2
  modulation: qpsk
  clusters: 8
  paths: 10
  tx_side: 8
  rx_side: 8
  ris_side: 10
  detector: {default: branch, choices: [branch, ml], help: "branch is the paper's eq. 11; ml uses every branch for every word"}
  whiten: true
  drift_deg: {default: 0, help: turn of every path's azimuths after the beams are chosen}
  compensate: false
  antenna_gain: power
  phase_bits: 0
  uses: 1
  theory: {default: false, help: "add the union bound, which needs whiten; for the branch detector it is the paper's eqs. 15 and 22"}

blocks:
  bits:   {type: source.bits, uses: $uses}
  mapper: {type: mapper.index, modulation: $modulation}
  # Distances, losses and spacings keep their defaults, which are the paper's Table III.
  fading:
    type: fading.clustered
    clusters: $clusters
    paths: $paths
    tx_side: $tx_side
    rx_side: $rx_side
    ris_side: $ris_side
    antenna_gain: $antenna_gain
  drift:    {type: fading.drift, azimuth_deg: $drift_deg}
  codebook: {type: codebook.beams, selection: $selection, beams: $beams, compensate: $compensate}
  ris:      {type: ris.controller, phase_bits: $phase_bits} # real cells and faults go here too
  channel:  {type: channel.ris}
  response: {type: channel.response}
  noise:    {type: noise.awgn, signal_dbm: $power_dbm, noise_dbm: -94}
  combiner: {type: combiner.analog}
  whitener: {type: whitener.zca, whiten: $whiten}
  branches: {type: combiner.signal}
  gains:    {type: combiner.gains}
  detector: {type: detector.$detector}
  theory:
    - {type: theory.branch, when: {theory: true, detector: branch}}
    - {type: theory.union, when: $theory}
  ber: {type: sink.ber}

connect:
  - bits -> mapper -> channel -> noise -> branches -> detector -> ber # the signal
  - codebook -> mapper -> ris -> channel                              # the pattern that the surface takes
  - fading -> drift -> channel
  - fading -> codebook -> ris -> response -> gains -> detector        # what the receiver expects
  - drift -> response
  - codebook -> combiner -> whitener -> branches                      # how it listens
  - whitener -> gains
  - branches -> theory
  - gains -> theory
  - bits -> ber.sent

sweep: {power_dbm: "20:5:80"}
stop: {errors: 500, max_trials: 2e6}
