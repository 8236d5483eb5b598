title: Bit rate that a serial control link allows
description: Index modulation sends a pattern for every word, so the link is its bottleneck. Here RGNIM carries 4 bits a word on 1-bit elements with an off switch, in the framing of the OpenSourceRIS board.
flow: rgnim
set: {power_dbm: 20, phase_bits: 1}
stop: {trials: 1000}
plot: {show: [bit_rate], ylabel: Bit rate (bit/s), xscale: log, yscale: log}
panels:
  - title: Against the baud rate
    sweep: {ris.baud: [9600, 38400, 115200, 460800, 1e6, 3e6, 12e6]}
    plot: {xlabel: Baud rate}
    curves:
      - {name: 64 elements, set: {elements: 64}}
      - {name: 256 elements, set: {elements: 256}}
      - {name: 1024 elements, set: {elements: 1024}}
      - {name: "256 elements, 16 ms of USB latency", set: {elements: 256, ris.latency_s: 0.016}}
  - title: Against the size of the surface
    sweep: {elements: [16, 64, 256, 1024, 4096]}
    curves:
      - {name: 115200 baud, set: {ris.baud: 115200}}
      - {name: 3 Mbaud, set: {ris.baud: 3e6}}
      - {name: "3 Mbaud, packed bytes", set: {ris.baud: 3e6, ris.encoding: bytes}}
