# Mixing: the flow vblast in partial IM, with the channel estimate of kmeans. The estimate block is new,
# and the codebook and the response read it in place of the true channel.
title: RIS-assisted VBLAST with an imperfect channel estimate
description: The surface is aligned, and the streams are nulled, by a noisy estimate, which no paper treats.

params:
  csi_variance: 0.01
  detector: {default: residual, choices: [exhaustive, greedy, residual]}
  tx: 2
  rx: 2
  elements: 256
  modulation: bpsk
  phase_bits: 0
  uses: 8

blocks:
  bits:     {type: source.bits, uses: $uses}
  mapper:   {type: mapper.index, modulation: $modulation, streams: $tx}
  fading:   {type: fading.rayleigh, elements: $elements, tx: $tx, rx: $rx, gain_db: -84.2363, direct_db: -71.9317}
  estimate: {type: csi.additive, variance: $csi_variance}
  codebook: {type: codebook.cophase, pairs: diagonal}
  ris:      {type: ris.controller, phase_bits: $phase_bits}
  channel:  {type: channel.ris}
  response: {type: channel.response}
  nulling:  {type: detector.nulling}
  noise:    {type: noise.awgn, snr_db: $snr_db}
  detector: {type: detector.sic, search: $detector}
  ber:      {type: sink.ber}

connect:
  - bits -> mapper -> channel -> noise -> detector -> ber
  - codebook -> mapper -> ris -> channel
  - fading -> channel                                                        # the signal meets the truth
  - fading -> estimate -> codebook -> ris -> response -> nulling -> detector # both ends act on the estimate
  - estimate -> response
  - bits -> ber.sent

sweep:
  snr_db: "55:5:100"
  csi_variance: [0, 0.01, 0.1]
stop: {errors: 500, max_trials: 5e5}
