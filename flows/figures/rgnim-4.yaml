title: "Zhao et al., Fig. 4: RGNIM with an imperfect channel estimate"
description: "The error floor for each accuracy of the estimate. The paper draws only the theory."
flow: rgnim
set: {theory: true, uses: 32}
sweep: {power_dbm: "0:2.5:50"}
stop: {precision: 0.03, max_trials: 1e6}
plot: {ymin: 1e-7}

# A curve with no floor in view ends where its errors do.
panels:
  - title: 4-QAM, 4 groups
    set: {modulation: qam4, groups: 4}
    curves:
      - {name: ρ = 0.9, set: {rho: 0.9}}
      - {name: ρ = 0.95, set: {rho: 0.95}}
      - {name: ρ = 0.99, set: {rho: 0.99}}
      - {name: ρ = 1, set: {rho: 1}, sweep: {power_dbm: "0:2.5:27.5"}}
  - title: 8-PSK, 2 groups
    set: {modulation: psk8, groups: 2}
    curves:
      - {name: ρ = 0.9, set: {rho: 0.9}}
      - {name: ρ = 0.95, set: {rho: 0.95}}
      - {name: ρ = 0.99, set: {rho: 0.99}, sweep: {power_dbm: "0:2.5:22.5"}}
      - {name: ρ = 1, set: {rho: 1}, sweep: {power_dbm: "0:2.5:22.5"}}
