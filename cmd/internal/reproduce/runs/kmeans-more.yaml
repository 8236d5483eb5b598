title: Further designs of the reflection constellation, and its floors
flow: kmeans
set: {uses: 32}
sweep: {snr_db: "-10:1:6"}
stop: {precision: 0.03, max_trials: 1e6}
plot: {ymin: 1e-6}
curves:
  - {set: {design: psk, elements: 7, points: 8}}
  - {set: {design: max-min, elements: 7, points: 8}}
  - {set: {design: greedy}}
  - {set: {design: random}, sweep: {snr_db: "20:20:60"}}
  - {set: {csi_variance: 0.01, elements: 5}, sweep: {snr_db: [40, 60]}}
  - {set: {csi_variance: 0.01, elements: 7, points: 8}, sweep: {snr_db: [40, 60]}}
