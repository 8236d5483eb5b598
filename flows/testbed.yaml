# Index modulation over a board. It is the flow kmeans with the channel replaced by the air:
# the gains are measured, the carrier is plain, and the meter is the receiver.
#
#   risflow run testbed --set port=/dev/ttyUSB0 --set meter=scpi://192.0.2.7:5025 --set 'query=INIT;*WAI;CALC:MARK1:Y?'
#
# With no port, board and meter are emulated. `risflow describe testbed.board` lists further settings.
title: Index modulation over a board
description: Measures the patterns of a board's groups, picks a constellation among them, and sends bits by switching it.

params:
  driver: opensourceris
  port: []
  meter: ""
  query: ""
  groups: 8
  points: 4
  design: {default: kmeans, choices: [kmeans, max-min, sum-distance, greedy, random], help: how the constellation is chosen}
  labels: chain
  uses: 1

blocks:
  bits:     {type: source.bits, uses: $uses}
  mapper:   {type: mapper.index, modulation: none}
  board:    {type: testbed.board, driver: $driver, port: $port, meter: $meter, query: $query, groups: $groups}
  design:   {type: codebook.$design, points: $points}
  codebook: {type: codebook.labels, labels: $labels}
  ris:      {type: ris.controller}
  air:      {type: testbed.air}
  detector: {type: detector.nearest}
  picture:  {type: codebook.picture}
  ber:      {type: sink.ber}

connect:
  - bits -> mapper -> ris -> air -> detector -> ber # the words
  - board -> air
  - board -> design -> codebook -> ris              # the constellation
  - codebook -> mapper
  - codebook -> detector
  - board -> picture
  - codebook -> picture
  - bits -> ber.sent

stop: {errors: 100, max_trials: 500} # a board takes 6 to 22 ms a word
