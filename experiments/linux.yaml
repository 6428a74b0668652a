# yaml-language-server: $schema=experiment.schema.json
title: GCC under a real Linux kernel, and simulated
traces: ../traces/cc1.fct
policies: [linux, mglru, lru]
frames: 96..1024:8
figures:
  # Debian's cloud kernel 6.12.122, by: npm run -s measure-linux -- traces/cc1.fct --kernel FOLDER --frames SIZES
  - { kind: curves, measured: linux-cc1.csv, hide: [anomalies, markers], yScale: log, xScale: log }
tables:
  - { frames: [96, 128, 192, 256, 384, 512, 768, 1024] }
expect:
  # The medians of those runs. The longer ones met the kernel's timer, at a moment that no model can know.
  - { policy: linux, frames: [256, 384, 512, 768, 1024], faults: [7203, 4494, 3248, 1912, 1595] }
  - { policy: linux, frames: [128, 192], faults: [17321, 10119], tolerance: 0.1% }
  - { policy: linux, frames: 96, faults: 33710, tolerance: 10% }
  - policy: mglru
    frames: [96, 128, 192, 256, 384, 512, 768, 1024]
    faults: [38709, 18914, 8973, 5622, 3092, 2392, 1831, 1593]
    tolerance: 4%
