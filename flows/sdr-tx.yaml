# Writes bursts for a radio, or for sdr-rx. A trial is a burst, so --trials says how many.
title: Burst transmitter
description: Random bits as numbered, shaped bursts, into a SigMF or raw file, standard output or ZeroMQ.

params:
  file: {default: bursts.sigmf-data, help: "a .sigmf-data or .cf32 file, - for standard output, or tcp://HOST:PORT"}
  modulation: qpsk
  uses: {default: 2048, help: payload symbols in a burst}
  pilot_spacing: 16
  samples_per_symbol: 4
  rolloff: 0.35
  datatype: auto
  sample_rate_hz: 1e6
  timeout_s: 10

blocks:
  # The receiver makes these bits again from the seed and this block's name.
  bits:   {type: source.bits, uses: $uses, portable: true}
  mapper: {type: mapper.index, modulation: $modulation}
  frame:  {type: burst.frame, pilot_spacing: $pilot_spacing}
  shape:  {type: pulse.shape, samples_per_symbol: $samples_per_symbol, rolloff: $rolloff}
  radio:  {type: radio.sink, file: $file, datatype: $datatype, sample_rate_hz: $sample_rate_hz, timeout_s: $timeout_s}

connect:
  - bits -> mapper -> frame -> shape -> radio

stop: {trials: 100}
