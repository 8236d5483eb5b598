title: "Zhao et al., Fig. 3: RGNIM against RIM"
description: "Counting the groups that are on, against naming the one that is off. The paper draws only the theory."
flow: rgnim
set: {theory: true, uses: 32}
sweep: {power_dbm: "0:2:40"}
stop: {precision: 0.03, max_trials: 1e6}
plot: {ymin: 1e-6}
curves:
  - {name: "RGNIM, 4-QAM, 4 groups", set: {modulation: qam4, groups: 4}, sweep: {power_dbm: "0:2:32"}}
  - {name: "RGNIM, 8-PSK, 2 groups", set: {modulation: psk8, groups: 2}, sweep: {power_dbm: "0:2:22"}}
  - {name: "RIM, 4-QAM, 4 groups", set: {modulation: qam4, groups: 4, scheme: rim}}
  - {name: "RIM, 8-PSK, 2 groups", set: {modulation: psk8, groups: 2, scheme: rim}}
