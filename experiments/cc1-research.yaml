# yaml-language-server: $schema=experiment.schema.json
title: The research policies at every size of GCC
traces: { path: ../traces/cc1.fct, name: cc1 }
policies: [opt, lru, slru, 2q, lru-k, arc, car, lirs, clock-pro, sieve, s3-fifo, w-tinylfu]
frames: all
figures:
  - { kind: ranking }
  - { kind: relative, policies: [lru, arc, lirs, s3-fifo, w-tinylfu] }
  - { kind: zoom, policies: arc }
tables:
  - { frames: [16, 64, 256] }
