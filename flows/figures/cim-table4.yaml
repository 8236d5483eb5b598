title: "Raeisi et al., Table IV: square arrays at broadside"
description: Directivity, half-power beamwidths and side lobes of three half-wavelength arrays, with their patterns.
flow: array
sweep: {side: [8, 12, 20]}
