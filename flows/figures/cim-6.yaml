title: "Raeisi et al., Fig. 6: the sparsity of the channel"
description: BER at 60 dBm against the number of clusters, for several numbers of paths in each.
flow: cim
set: {power_dbm: 60, uses: 8}
sweep: {clusters: [2, 4, 6, 8, 12, 16]}
stop: {precision: 0.05, max_trials: 3e5}
plot: {xlabel: Clusters, xscale: linear, ymin: 1e-3}

curves:
  - {name: 2 paths, set: {paths: 2}}
  - {name: 5 paths, set: {paths: 5}}
  - {name: 10 paths, set: {paths: 10}}

panels:
  - {title: (a) BGCS-CIM, set: {selection: bgcs}}
  - {title: (b) Simple CIM, set: {selection: simple}}
  - {title: (c) SSM, set: {selection: ssm}}
