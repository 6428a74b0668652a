# yaml-language-server: $schema=experiment.schema.json
title: A matrix filled by rows and by columns
# Each row of 4,096 bytes is one page.
traces:
  - name: by rows
    generate: { kind: matrix-rows, rows: 4096, columns: 4096, elementSize: 1 }
  - name: by columns
    generate: { kind: matrix-columns, rows: 4096, columns: 4096, elementSize: 1 }
pageSizes: 4K
policies: [lru]
frames: [1..2048:x2, 3072, 4095, 4096, 8192]
figures:
  - { kind: curves, yScale: log, yRange: 1e3..3e7 }
tables:
  - { frames: [1, 4095, 4096] }
expect:
  # By rows, each page faults once. By columns, every write faults until all the pages fit.
  - { trace: by rows, policy: lru, frames: [1, 4095, 4096], faults: [4096, 4096, 4096] }
  - { trace: by columns, policy: lru, frames: [1, 4095, 4096], faults: [16777216, 16777216, 4096] }
