title: Pattern of a planar array
description: Directivity, half-power beamwidths and side lobes of a rectangular array at broadside, with a picture.

params:
  side: 8
  side_y: 0
  spacing: 0.5
  spacing_y: 0

blocks:
  pattern: {type: array.pattern, side: $side, side_y: $side_y, spacing: $spacing, spacing_y: $spacing_y}

stop: {trials: 1} # nothing here is random
plot:
  ylabel: dBi, degrees, or dB below the peak
  yscale: linear
  show: [directivity_dbi, azimuth_beamwidth_deg, azimuth_side_lobe_db]
