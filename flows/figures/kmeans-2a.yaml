title: "Liu et al., Fig. 2(a): K-means constellation, labels and channel estimate"
description: "The bound, generalised Gray against natural labels, and an imperfect estimate."
flow: kmeans
set: {uses: 32}
sweep: {snr_db: "-10:2:30"}
stop: {precision: 0.03, max_trials: 1e6}
plot: {ymin: 1e-6}
curves:
  - {name: Gray labels, set: {labels: chain, theory: true}}
  - {name: Natural labels, set: {labels: natural}}
  - {name: "Gray labels, imperfect CSI", set: {labels: chain, csi_variance: 0.01}}
  - {name: "Natural labels, imperfect CSI", set: {labels: natural, csi_variance: 0.01}}
panels:
  - {title: "N = 5, L = 4", set: {elements: 5, points: 4}}
  - {title: "N = 7, L = 8", set: {elements: 7, points: 8}}
