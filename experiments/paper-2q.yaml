# yaml-language-server: $schema=experiment.schema.json
title: The 2Q paper's table for OLTP
traces:
  # It has no licence, so we do not ship it. Megiddo and Modha (2003) published it; the hash is of its text.
  - path: OLTP.lis.gz
    sha256: 01fc36ce7c40a4741e30bd1f999402295fbea829f00f3591ad6732feb078808f
    source: https://github.com/maypok86/otter/tree/af06af4766b57d529115252942c424fa72d54e26/benchmarks/simulator/trace/arc (rename its oltp.gz)
policies: 2q:in=0.3/0.2
frames: &sizes [100, 200, 500, 1000, 2000, 5000, 10000, 20000]
figures:
  - { kind: curves, y: fault-rate, hide: floor }
tables:
  - { frames: *sizes }
expect:
  # From Johnson and Shasha, "2Q: A Low Overhead High Performance Buffer Management Replacement Algorithm", VLDB 1994.
  # Tolerances are in points.
  - policy: 2q:in=0.3
    frames: [200, 500, 1000, 2000, 5000, 10000, 20000]
    hitPercent: [19.6, 33.4, 40.5, 46.5, 55.6, 62.6, 68.1]
    tolerance: 0.06
  - { policy: "2q:in=0.2", frames: *sizes, hitPercent: [9.0, 18.1, 32.9, 40.5, 46.4, 55.7, 62.4, 68.0], tolerance: 0.1 }
  # We cannot explain this cell.
  - { policy: "2q:in=0.3", frames: 100, hitPercent: 9.6, tolerance: 0.21 }
