title: "Liu et al., Fig. 2(c): K-means constellation with 1 and 5 transmit antennas"
description: "The schemes of Fig. 2(b), with 4 elements and 4 points."
flow: kmeans
set: {uses: 32}
sweep: {snr_db: "-15:2:35"}
stop: {precision: 0.03, max_trials: 1e6}
plot: {ymin: 1e-6}
curves:
  - {name: K-means}
  - {name: "K-means, random rotation", set: {rotation: random}}
  - {name: "A: sum of distances", set: {design: sum-distance}}
  - {name: "B: on-off", set: {design: on-off}}
  - {name: "C: random", set: {design: random}}
panels:
  - {title: M = 1, set: {tx: 1}}
  - {title: M = 5, set: {tx: 5}}
