title: "Liu et al., Fig. 3: Reflection constellations"
description: "One channel's 128 candidates and 8 chosen points (picture-constellation), and the mean sum of distances."
flow: kmeans
set: {elements: 7, points: 8, picture: true, snr_db: 0}
stop: {trials: 2e5}
plot: {show: [distance_sum], ylabel: Mean sum of distances}
curves:
  - {name: "C: random", set: {design: random}}
  - {name: "A: distance", set: {design: sum-distance}}
  - {name: No symmetry, set: {rotation: random}}
  - {name: K-means}
