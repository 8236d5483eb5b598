# The textbook link: y = h s + noise, with h = 1 or Rayleigh.
# Make a copy to edit with `risflow init uncoded`.
title: Uncoded modulation
description: PSK or QAM in white noise, with or without Rayleigh fading that the receiver knows.

# A block reads a parameter as $name, and `--set name=value` changes it.
params:
  snr_db: {default: 6, help: symbol energy over noise density (Es/N0)}
  modulation: bpsk
  fading: {default: none, choices: [none, rayleigh], help: "rayleigh draws h from CN(0, 1) in each trial"}
  uses: 1
  theory: {default: false, help: add the exact BER}

# `risflow describe TYPE` lists a block's ports and parameters.
# A block whose `when` does not hold is left out, and the chains below skip it.
blocks:
  bits:     {type: source.bits, uses: $uses}
  mapper:   {type: mapper.index, modulation: $modulation}
  fading:   {type: fading.direct, when: {fading: rayleigh}}
  channel:  {type: channel.ris, when: {fading: rayleigh}}
  response: {type: channel.response, when: {fading: rayleigh}}
  noise:    {type: noise.awgn, snr_db: $snr_db}
  combiner: {type: combiner.mrc, when: {fading: rayleigh}}
  detector: {type: detector.slicer}
  theory:   {type: theory.exact, when: $theory}
  ber:      {type: sink.ber}

# An arrow joins the ports of the same type. A port is named only where that leaves a choice.
connect:
  - bits -> mapper -> channel -> noise -> combiner -> detector -> ber
  - fading -> channel
  - fading -> response -> combiner
  - noise -> theory
  - fading -> theory
  - bits -> ber.sent

sweep: {snr_db: "0:1:10"}             # start:step:stop, or a list
stop: {errors: 1000, max_trials: 1e8} # at each point: this many trials with errors, or the cap
