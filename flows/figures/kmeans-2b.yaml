title: "Liu et al., Fig. 2(b): K-means constellation against its benchmarks"
description: "Against schemes A, B and C and against random rotation, with 3 transmit antennas."
flow: kmeans
set: {uses: 32}
sweep: {snr_db: "-10:2:40"}
stop: {precision: 0.03, max_trials: 1e6}
plot: {ymin: 1e-6}
curves:
  - {name: K-means}
  - {name: "K-means, random rotation", set: {rotation: random}}
  - {name: "A: sum of distances", set: {design: sum-distance}}
  - {name: "B: on-off", set: {design: on-off}}
  - {name: "C: random", set: {design: random}}
panels:
  - {title: "N = 4, L = 4", set: {elements: 4, points: 4}}
  - {title: "N = 7, L = 8", set: {elements: 7, points: 8}}
