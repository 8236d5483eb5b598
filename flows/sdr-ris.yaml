# The flow rgnim as a waveform. A trial is a channel, the pilots that estimate it, and one burst.
title: Reflective group number index modulation as a waveform
description: RGNIM from end to end, with an estimate from pilots, a surface that switches between symbols, and the burst receiver.

params:
  power_dbm: {default: 20, help: mean transmit power}
  modulation: qam4
  groups: 4
  elements: 64
  phase_bits: 0
  uses: {default: 256, help: words in a burst}
  repeats: {default: 16, help: pilots under each of the patterns that estimate the channel}
  samples_per_symbol: 16
  hold: 4 # pulses in a symbol: with 1, most of a pulse's tails would meet other patterns
  delay_samples: 37.4
  clock_ppm: 20
  carrier_offset: 2e-4
  phase_deg: 70

blocks:
  bits:      {type: source.bits, uses: $uses}
  mapper:    {type: mapper.index, modulation: $modulation, indices: $groups}
  frame:     {type: burst.frame}
  shape:     {type: pulse.shape, samples_per_symbol: $samples_per_symbol, hold: $hold}

  fading:    {type: fading.rayleigh, elements: $elements, gain_db: -80}
  estimate:  {type: csi.pilots, signal_dbm: $power_dbm, noise_dbm: -50, repeats: $repeats}
  codebook:  {type: codebook.groups, groups: $groups}
  reference: {type: burst.reference}
  ris:       {type: ris.controller, phase_bits: $phase_bits}
  channel:   {type: channel.ris}
  response:  {type: channel.response}

  surface:   {type: burst.surface}
  delay:     {type: impair.timing, delay_samples: $delay_samples, clock_ppm: $clock_ppm}
  offset:    {type: impair.carrier, carrier_offset: $carrier_offset, phase_deg: $phase_deg}
  noise:     {type: impair.noise, signal_dbm: $power_dbm, noise_dbm: -50}

  matched:   {type: pulse.matched, samples_per_symbol: $samples_per_symbol, hold: $hold}
  detect:    {type: sync.detect, uses: $uses}
  timing:    {type: sync.timing}
  carrier:   {type: sync.carrier}
  gain:      {type: sync.gain}
  payload:   {type: burst.payload, modulation: $modulation}
  detector:  {type: detector.nearest}
  ber:       {type: sink.ber}
  quality:   {type: burst.quality}

connect:
  - bits -> mapper -> frame -> shape -> surface -> delay -> offset -> noise -> matched # the waveform
  - matched -> detect -> timing -> carrier -> gain -> payload -> detector -> ber       # the receiver
  - mapper -> reference -> ris -> channel -> surface                                   # the gain under each word's pattern
  - fading -> channel
  - fading -> estimate -> codebook -> ris -> response -> detector                      # what the receiver expects
  - codebook -> reference
  - estimate -> response -> payload
  - gain -> quality
  - bits -> ber.sent

sweep: {power_dbm: "6:2:26"}
stop: {errors: 300, max_trials: 5000}
