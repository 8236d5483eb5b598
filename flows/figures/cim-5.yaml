title: "Raeisi et al., Fig. 5: the sizes of the arrays"
description: BER against the side of both antenna arrays, and of the surface, at the paper's 20 dBm and at 60 dBm.
flow: cim
set: {uses: 8}
stop: {precision: 0.05, max_trials: 3e5}

curves:
  - {name: 20 dBm, set: {power_dbm: 20}}
  - {name: 60 dBm, set: {power_dbm: 60}}

panels:
  - title: Antennas, with a 10 x 10 surface
    sweep: {"tx_side,rx_side": "4:2:20"}
    plot: {xlabel: Antennas along a side at each end}
  - title: Surface, with 8 x 8 antennas
    sweep: {ris_side: "4:2:20"}
    plot: {xlabel: Elements along a side}
