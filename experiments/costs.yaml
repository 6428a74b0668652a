# yaml-language-server: $schema=experiment.schema.json
title: What GCC's faults cost
traces: ../traces/cc1.fct
reading: { limit: 2M }
warmup: 500K
costs: { device: nvme }
policies: [opt, lru, fifo]
frames: 16..all:x1.25
figures:
  - { name: slowdown, y: slowdown, formats: svg }
tlb: { entries: 8..512:x2, ways: [1, 4, full], look: &svg { formats: svg } }
pageTradeoff: { name: page-size, memory: 2M, look: *svg }
buffering: { policies: fifo, frames: 16..2K:x1.5, low: 10%, high: 20%, look: *svg }
# Against NVMe, compressing a page costs more than it saves.
compression: { device: ssd, frames: 16..2K:x1.5, look: *svg }
