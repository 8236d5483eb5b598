title: "Raeisi et al., Fig. 7: drift of the angles"
description: BER against power when every path's azimuths turn after the beams are chosen.
flow: cim
set: {uses: 8}
sweep: {power_dbm: "30:5:70"}
stop: {precision: 0.02, max_trials: 6e5}
plot: {xlabel: Transmit power (dBm)}

curves:
  - {name: no drift, set: {drift_deg: 0}}
  - {name: 1 degree, set: {drift_deg: 1}}
  - {name: 2 degrees, set: {drift_deg: 2}}
  - {name: 5 degrees, set: {drift_deg: 5}}
