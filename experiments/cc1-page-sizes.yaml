# yaml-language-server: $schema=experiment.schema.json
title: GCC across page sizes
traces: { path: ../traces/cc1.fct, name: cc1 }
pageSizes: [4K, 16K, 64K, 2M]
policies: [opt, lru, clock, fifo]
frames: [1..all:x1.2, 100%]
figures:
  # Equal frames are not equal memory, so the axis is in bytes.
  - { kind: curves, x: bytes, xScale: log, xRange: 4K..64M }
tables: []
