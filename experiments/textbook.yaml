# yaml-language-server: $schema=experiment.schema.json
title: The textbook strings and Belady's curve
traces:
  - { name: Silberschatz, string: 7 0 1 2 0 3 0 4 2 3 0 3 2 1 2 0 1 7 0 1 }
  - { name: Maziero, string: 0 2 1 3 5 4 6 3 7 4 7 3 3 5 5 3 1 1 1 7 1 3 4 1 }
  - { name: Belady, string: 1 2 3 4 1 2 5 1 2 3 4 5 }
policies: [opt, lru, clock, fifo]
frames: 1..7
figures:
  - { kind: curves, name: curves, xScale: linear, yScale: linear }
  - kind: curves
    name: belady
    title: Belady's anomaly on 1 2 3 4 1 2 5 1 2 3 4 5
    traces: Belady
    policies: [fifo, lru, opt]
    xScale: linear
    yScale: linear
tables:
  - { frames: [3, 4] }
expect:
  - { trace: Silberschatz, policy: fifo, frames: 3, faults: 15 }
  - { trace: Silberschatz, policy: lru, frames: 3, faults: 12 }
  - { trace: Silberschatz, policy: opt, frames: 3, faults: 9 }
  - { trace: Maziero, policy: fifo, frames: 3, faults: 15 }
  - { trace: Maziero, policy: lru, frames: 3, faults: 14 }
  - { trace: Maziero, policy: opt, frames: 3, faults: 11 }
  - { trace: Belady, policy: fifo, frames: [3, 4], faults: [9, 10] }
  - { trace: Belady, policy: clock, frames: [3, 4], faults: [9, 10] }
  - { trace: Belady, policy: lru, frames: [3, 4], faults: [10, 8] }
