title: "Raeisi et al., Fig. 4: the order of the codebook"
description: BER against power when the same rate is split in two ways between the index and the symbol.
flow: cim
set: {uses: 8}
sweep: {power_dbm: "20:5:80"}
stop: {precision: 0.03, max_trials: 5e5}
plot: {xlabel: Transmit power (dBm)}

curves:
  - {name: "3 bits: 2 beams, QPSK", set: {beams: 2, modulation: qpsk}}
  - {name: "3 bits: 4 beams, BPSK", set: {beams: 4, modulation: bpsk}}
  - {name: "4 bits: 4 beams, QPSK", set: {beams: 4, modulation: qpsk}}
  - {name: "4 bits: 8 beams, BPSK", set: {beams: 8, modulation: bpsk}}
