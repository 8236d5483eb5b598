title: "Zhao et al., Fig. 2: RGNIM, simulation and theory"
description: "The BER of all bits, of the symbol's and of the index's, at 4 bits a use."
flow: rgnim
set: {theory: true, uses: 32}
sweep: {power_dbm: "5:1.25:30"}
stop: {precision: 0.03, max_trials: 1e6}
plot: {show: [ber, symbol_ber, index_ber], ymin: 1e-7}
panels:
  - {title: "4-QAM, 4 groups", curves: [{name: RGNIM, set: {modulation: qam4, groups: 4}}]}
  - {title: "8-PSK, 2 groups", curves: [{name: RGNIM, set: {modulation: psk8, groups: 2}}], sweep: {power_dbm: "5:1.25:22.5"}}
