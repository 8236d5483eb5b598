# Passive beamforming over stored channels, such as those of SimRIS, a ray tracer or a measurement:
#   risflow run replay --set file=channels.mat
# The file holds H (elements x tx x realisations), G (rx x elements x realisations) and, if there is
# a direct path, D (rx x tx x realisations). Trial t uses realisation t modulo their number.
title: Beamforming over stored channels
description: A surface aligns its paths with the direct one, on channels from a MATLAB or NumPy file.

params:
  file: ""
  snr_db: {default: 100, help: "transmit power over noise power; the file's path loss comes on top"}
  modulation: bpsk
  phase_bits: 0
  h: H
  g: G
  d: D
  uses: 1
  theory: {default: false, help: "add the exact BER of each channel, averaged over the trials"}

blocks:
  bits:     {type: source.bits, uses: $uses}
  mapper:   {type: mapper.index, modulation: $modulation}
  fading:   {type: fading.stored, file: $file, h: $h, g: $g, d: $d, tx: 1, rx: 1} # the first antenna at each end
  codebook: {type: codebook.cophase, align_direct: true}
  ris:      {type: ris.controller, phase_bits: $phase_bits}
  channel:  {type: channel.ris}
  response: {type: channel.response}
  noise:    {type: noise.awgn, snr_db: $snr_db}
  combiner: {type: combiner.mrc}
  detector: {type: detector.slicer}
  theory:   {type: theory.conditional, when: $theory}
  ber:      {type: sink.ber}

connect:
  - bits -> mapper -> channel -> noise -> combiner -> detector -> ber
  - mapper -> ris -> channel
  - fading -> channel
  - fading -> codebook -> ris -> response -> combiner
  - fading -> response
  - noise -> theory
  - response -> theory
  - bits -> ber.sent

sweep: {snr_db: "90:2:120"}
stop: {errors: 5000, max_trials: 1e7}
