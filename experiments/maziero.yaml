# yaml-language-server: $schema=experiment.schema.json
title: Maziero's figure of OPT, FIFO and LRU
traces:
  # It has no licence, so we do not ship it. Other traces share its name; the hash is of its text.
  - path: gcc.trace.gz
    sha256: 7d2a87f2a12b3f6aae1e6164ae31e8dbe44f3e508e23e4be65f2723afb31fcb7
    source: https://github.com/Aegizz/OSprac2/tree/bd64a90f903476c85cc38445cd93995e9bdd9f06
pageSizes: 64K
policies: [opt, fifo, lru]
frames: all
figures:
  - { kind: curves }
tables:
  - { frames: [64, 256, 1024] }
expect:
  # From Carlos Maziero's course on operating systems (UFPR), wiki page so:algoritmos_de_substituicao_de_paginas.
  - { policy: opt, frames: [64, 256, 1024], faults: [18377, 3107, 1260] }
  - { policy: fifo, frames: [64, 256, 1024], faults: [38496, 9859, 1450] }
  - { policy: lru, frames: [64, 256, 1024], faults: [30416, 6270, 1273] }
