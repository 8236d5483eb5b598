title: Cluster index modulation with other detectors, codewords and channels
flow: cim
set: {uses: 8}
stop: {precision: 0.03, max_trials: 2e5}
curves:
  - {name: ML, set: {detector: ml}, sweep: {power_dbm: "39:3:51", beams: [2, 4]}}
  - {name: Compensated, set: {compensate: true}, sweep: {power_dbm: "24:3:36", selection: [bgcs, simple]}}
  - {name: 8-PSK, set: {modulation: psk8}, sweep: {power_dbm: "47:3:59"}}
  - {name: Amplitude, set: {antenna_gain: amplitude}, sweep: {power_dbm: ["-2:3:7", 20]}}
  - {name: Sides, set: {power_dbm: 20}, sweep: {"tx_side,rx_side,ris_side": [4, 8, 12, 20]}}
  - {name: Sparse, set: {clusters: 2, paths: 2}, sweep: {power_dbm: "58:3:70", selection: [bgcs, simple, ssm]}}
  - {name: Rich, set: {clusters: 16}, sweep: {power_dbm: "43:3:70", selection: [bgcs, simple, ssm]}}
  - {name: Tilted, set: {drift_deg: 5, drift.elevation_deg: 5}, sweep: {power_dbm: "52:3:64"}}
