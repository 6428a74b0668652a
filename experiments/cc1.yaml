# yaml-language-server: $schema=experiment.schema.json
title: GCC at every memory size
traces: ../traces/cc1.fct
policies: [opt, lru, clock, fifo]
frames: all
