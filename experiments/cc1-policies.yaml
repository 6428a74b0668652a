# yaml-language-server: $schema=experiment.schema.json
title: GCC under every policy
traces: { path: ../traces/cc1.fct, name: cc1 }
policies:
  - opt
  - lru
  - clock
  - fifo
  - random
  - mru
  - second-chance
  - enhanced-clock
  - nru
  - nfu
  - aging
  - lfu
  - mfu
  - wsclock
  - slru
  - 2q
  - lru-k
  - arc
  - car
  - lirs
  - clock-pro
  - sieve
  - s3-fifo
  - w-tinylfu
  - two-list
  - working-set:window=16..1M:x2
  - vmin:window=16..1M:x2
  - pff:interval=16..64K:x4
frames: 8..512:x2
seeds: 3
figures:
  - { kind: ranking }
  - { kind: relative, name: textbook, policies: [lru, clock, enhanced-clock, fifo, random, nru, aging, wsclock] }
  - { kind: relative, name: research, policies: [lru, 2q, arc, car, lirs, clock-pro, sieve, s3-fifo] }
  - kind: curves
    name: variable
    policies: [opt, lru, working-set, vmin, pff]
    labels:
      { "working-set:window=16..1M:x2": working set, "vmin:window=16..1M:x2": vmin, "pff:interval=16..64K:x4": pff }
tables:
  - { frames: [16, 64, 256] }
