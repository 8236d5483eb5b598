title: RGNIM at other rates and with other detectors
flow: rgnim
set: {uses: 32}
sweep: {power_dbm: "5:1:30"}
stop: {precision: 0.02, max_trials: 3e5}
plot: {ymin: 1e-5}
curves:
  - {set: {modulation: qam4, groups: 2}}
  - {set: {modulation: psk8, groups: 4}}
  - {set: {modulation: qam16, groups: 1}}
  - {set: {detector: ml}}
  - {set: {detector: scaled, rho: 0.9}, sweep: {power_dbm: [40, 50]}}
  - {set: {detector: ml, rho: 0.9}, sweep: {power_dbm: [40, 50]}}
