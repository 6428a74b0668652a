# yaml-language-server: $schema=experiment.schema.json
title: Belady's anomaly in the four classic traces
traces:
  # They have no licence, so we do not ship them. Each hash is of the trace's text.
  - path: bzip.trace.gz
    sha256: ec55f1175ac8b7c6649d484534d4d7fecfb6cb89ec8ede9ee699262a61719726
    source: &source https://github.com/Aegizz/OSprac2/tree/bd64a90f903476c85cc38445cd93995e9bdd9f06
  - path: gcc.trace.gz
    sha256: 7d2a87f2a12b3f6aae1e6164ae31e8dbe44f3e508e23e4be65f2723afb31fcb7
    source: *source
  - path: sixpack.trace.gz
    sha256: b7bcf23dc8bcf68f5b3ec5a4891a76080bc2877eb0e593fd8e9e291a9af5fe51
    source: *source
  - path: swim.trace.gz
    sha256: 1202a223f9c6cf0f6499ab46212915573976adb9870857ce9f68301344a27a86
    source: *source
pageSizes: [4K, 64K]
policies: [fifo, clock]
frames: all
figures:
  - { kind: zoom, name: bzip-clock, traces: bzip.trace.gz, pageSizes: 4K, policies: clock }
  - { kind: zoom, name: gcc-fifo, traces: gcc.trace.gz, pageSizes: 64K, policies: fifo }
tables: []
expect:
  - { trace: bzip.trace.gz, pageSize: 4K, policy: fifo, anomalies: 1 }
  - { trace: bzip.trace.gz, pageSize: 4K, policy: clock, anomalies: 46, frames: [7, 8], faults: [40696, 46164] }
  - { trace: gcc.trace.gz, pageSize: 64K, policy: fifo, anomalies: 14, frames: [388, 389], faults: [5098, 5164] }
  - { trace: gcc.trace.gz, pageSize: 64K, policy: clock, anomalies: 185 }
