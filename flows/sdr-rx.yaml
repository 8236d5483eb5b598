# Receives what sdr-tx sent, with the same parameters and seed. A trial is a burst that was found.
title: Burst receiver
description: Finds the bursts of sdr-tx at any delay, gain, phase and offset, and counts their bit errors.

params:
  file: {default: bursts.sigmf-data, help: "a .sigmf-data or .cf32 file, - for standard input, or tcp://HOST:PORT"}
  modulation: qpsk
  uses: {default: 2048, help: payload symbols in a burst}
  pilot_spacing: 16
  samples_per_symbol: 4
  rolloff: 0.35
  datatype: auto
  timeout_s: 10

blocks:
  radio:    {type: radio.source, file: $file, datatype: $datatype, timeout_s: $timeout_s}
  spectrum: {type: radio.spectrum}
  matched:  {type: pulse.matched, samples_per_symbol: $samples_per_symbol, rolloff: $rolloff}
  detect:   {type: sync.detect, uses: $uses, pilot_spacing: $pilot_spacing}
  timing:   {type: sync.timing}
  carrier:  {type: sync.carrier}
  gain:     {type: sync.gain}
  payload:  {type: burst.payload, modulation: $modulation}
  detector: {type: detector.slicer}
  # Each burst becomes the trial of its number, so these two give what was sent. Only the counting sees it.
  bits:     {type: source.bits, uses: $uses, portable: true}
  mapper:   {type: mapper.index, modulation: $modulation}
  ber:      {type: sink.ber}
  quality:  {type: burst.quality}

connect:
  - radio -> matched -> detect -> timing -> carrier -> gain -> payload -> detector -> ber
  - radio -> spectrum
  - gain -> quality
  - bits -> mapper -> quality
  - bits -> ber.sent

stop: {max_trials: 1e15} # to the end of the samples
