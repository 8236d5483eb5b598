title: "Raeisi et al., Fig. 7: drift of the angles"
description: BER against power when every path's azimuths turn after the beams are chosen.
flow: cim
set: {uses: 4}
sweep: {power_dbm: "30:5:70"}
stop: {errors: 1000, max_trials: 2e6}
plot: {xlabel: Transmit power (dBm)}

curves:
  - {name: no drift, set: {drift_deg: 0}}
  - {name: 1 degree, set: {drift_deg: 1}}
  - {name: 2 degrees, set: {drift_deg: 2}}
  - {name: 5 degrees, set: {drift_deg: 5}}
