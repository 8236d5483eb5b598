title: "Raeisi et al., Fig. 3: BGCS-CIM against its bound and four benchmarks"
description: BER against power for five ways to choose beams. RCS and OMP have one beam, and a larger PSK for the same rate.
flow: cim
set: {uses: 8}
sweep: {power_dbm: "20:5:85"}
stop: {precision: 0.04, max_trials: 1.5e5}
plot: {xlabel: Transmit power (dBm)}

panels:
  - title: (a) 2 beams, BPSK
    set: {beams: 2, modulation: bpsk}
    curves:
      - {name: BGCS-CIM, set: {theory: true}}
      - {name: simple CIM, set: {selection: simple}}
      - {name: SSM, set: {selection: ssm}}
      - {name: RCS, set: {selection: rcs, beams: 1, modulation: qpsk}}
      - {name: OMP, set: {selection: omp, beams: 1, modulation: qpsk}}
  - title: (b) 2 beams, QPSK
    set: {beams: 2, modulation: qpsk}
    curves:
      - {name: BGCS-CIM, set: {theory: true}}
      - {name: simple CIM, set: {selection: simple}}
      - {name: SSM, set: {selection: ssm}}
      - {name: RCS, set: {selection: rcs, beams: 1, modulation: psk8}}
      - {name: OMP, set: {selection: omp, beams: 1, modulation: psk8}}
  - title: (c) 4 beams, BPSK
    set: {beams: 4, modulation: bpsk}
    curves:
      - {name: BGCS-CIM, set: {theory: true}}
      - {name: simple CIM, set: {selection: simple}}
      - {name: SSM, set: {selection: ssm}}
      - {name: RCS, set: {selection: rcs, beams: 1, modulation: psk8}}
      - {name: OMP, set: {selection: omp, beams: 1, modulation: psk8}}
  - title: (d) 4 beams, QPSK
    set: {beams: 4, modulation: qpsk}
    curves:
      - {name: BGCS-CIM, set: {theory: true}}
      - {name: simple CIM, set: {selection: simple}}
      - {name: SSM, set: {selection: ssm}}
      - {name: RCS, set: {selection: rcs, beams: 1, modulation: psk16}}
      - {name: OMP, set: {selection: omp, beams: 1, modulation: psk16}}
