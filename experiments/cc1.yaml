# yaml-language-server: $schema=experiment.schema.json
title: GCC at every memory size
traces: ../traces/cc1.lackey.gz
policies: [opt, lru, clock, fifo]
frames: all
