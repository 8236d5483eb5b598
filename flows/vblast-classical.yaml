# Khaleel and Basar, "Reconfigurable Intelligent Surface-Empowered MIMO Systems", arXiv 2004.02238.
# The baseline of vblast: the same antennas over the direct path alone.
title: Classical VBLAST
description: Spatial multiplexing with no surface.

params:
  snr_db: {default: 90, help: "total energy of a channel use over noise density, before the path loss"}
  detector: {default: zf-sic, choices: [zf-sic, ml], help: "zf-sic is the paper's Algorithm 3"}
  tx: 2
  rx: 2
  modulation: bpsk
  uses: 1
  theory: {default: false, help: "the paper gives no bound for VBLAST, so a result has none"}

blocks:
  bits:     {type: source.bits, uses: $uses}
  mapper:   {type: mapper.index, modulation: $modulation, streams: $tx}
  fading:   {type: fading.direct, tx: $tx, rx: $rx, gain_db: -71.9317} # eq. 22 at 5.91 m
  channel:  {type: channel.ris}
  response: {type: channel.response}
  nulling:  {type: detector.nulling, unless: {detector: ml}}
  noise:    {type: noise.awgn, snr_db: $snr_db}
  detector:
    - {type: detector.ml, when: {detector: ml}}
    - {type: detector.sic}
  ber: {type: sink.ber}

connect:
  - bits -> mapper -> channel -> noise -> detector -> ber
  - fading -> channel
  - fading -> response -> nulling -> detector
  - bits -> ber.sent

sweep: {snr_db: "70:3:115"}
stop: {errors: 500, max_trials: 2e7}
