# yaml-language-server: $schema=experiment.schema.json
title: Thrashing, and two ways to prevent it
traces: [../traces/perl.fct, ../traces/xz.fct, ../traces/sort.fct]
# A fault lasts 8,000 accesses, so even one process in ample memory leaves the CPU idle for another to use.
costs: { device: disk, accessTime: 1us }
system:
  name: thrashing
  frames: 512
  processes: [1, 2, 3, 4, 6, 8, 10, 12, 16]
  allocation: [global, working-set, pff]
  policies: clock
  window: 500K
  upperRate: 1e-5
  lowerRate: 2e-6
  prepage: true
  look: { formats: svg, title: "Perl, xz and sort in 512 frames" }
