title: RIS space shift keying

params:
  snr_db: -30
  elements: 64
  rx: 16
  phase_bits: 0
  detector: {default: ml, choices: [ml, greedy]}

blocks:
  bits:     {type: source.bits}
  mapper:   {type: mapper.index, modulation: none}
  fading:   {type: fading.rayleigh, elements: $elements, rx: $rx, hops: 1}
  codebook: {type: ssk.codebook}
  ris:      {type: ris.controller, phase_bits: $phase_bits}
  channel:  {type: channel.ris}
  response: {type: channel.response, when: {detector: ml}}
  noise:    {type: noise.awgn, snr_db: $snr_db}
  detector:
    - {type: detector.nearest, when: {detector: ml}}
    - {type: ssk.greedy, when: {detector: greedy}}
  ber:      {type: sink.ber}

connect:
  - bits -> mapper -> ris -> channel -> noise -> detector -> ber
  - fading -> codebook -> mapper
  - fading -> channel
  - codebook -> ris -> response -> detector
  - fading -> response
  - bits -> ber.sent

sweep: {snr_db: [-35, -32, -30, -28]}
stop: {errors: 2000, max_trials: 1e6}
