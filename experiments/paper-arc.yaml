# yaml-language-server: $schema=experiment.schema.json
title: The ARC paper's table for OLTP
traces:
  # It has no licence, so we do not ship it. Megiddo and Modha (2003) published it; the hash is of its text.
  - path: OLTP.lis.gz
    sha256: 01fc36ce7c40a4741e30bd1f999402295fbea829f00f3591ad6732feb078808f
    source: https://github.com/maypok86/otter/tree/af06af4766b57d529115252942c424fa72d54e26/benchmarks/simulator/trace/arc (rename its oltp.gz)
policies: [opt, lru, arc, "lirs:as=jiang", "2q:in=0.3", "lru-k:correlated=0.3", mq, fbr, lrfu, "lfu:remember=1"]
frames: &sizes [1000, 2000, 5000, 10000, 15000]
figures:
  - { kind: curves, y: fault-rate, hide: floor }
tables:
  - { frames: *sizes }
expect:
  # From Megiddo and Modha, "ARC: A Self-Tuning, Low Overhead Replacement Cache", FAST 2003. Tolerances are in points.
  - { policy: opt, frames: *sizes, hitPercent: [53.61, 60.40, 68.27, 73.02, 75.13], tolerance: 0.01 }
  - { policy: lru, frames: *sizes, hitPercent: [32.83, 42.47, 53.65, 60.70, 64.63], tolerance: 0.005 }
  - { policy: arc, frames: *sizes, hitPercent: [38.93, 46.08, 55.25, 61.87, 65.40], tolerance: 0.03 }
  - policy: "lirs:as=jiang"
    frames: [1000, 2000, 10000, 15000]
    hitPercent: [34.80, 42.51, 60.35, 63.99]
    tolerance: 0.005
  # The paper has 47.14, which seems a misprint. This is what Jiang's own program gives.
  - { policy: "lirs:as=jiang", frames: 5000, hitPercent: 52.80, tolerance: 0.005 }
  # The paper tuned these two for each size, and here each has one setting.
  - { policy: "2q:in=0.3", frames: *sizes, hitPercent: [40.48, 46.53, 55.70, 62.58, 65.82], tolerance: 0.1 }
  - { policy: "lru-k:correlated=0.3", frames: *sizes, hitPercent: [39.30, 45.82, 54.78, 62.42, 65.22], tolerance: 1.2 }
  # These two have our defaults.
  - { policy: mq, frames: *sizes, hitPercent: [37.86, 44.10, 54.39, 61.08, 64.81], tolerance: 1 }
  - { policy: fbr, frames: *sizes, hitPercent: [36.96, 43.98, 53.53, 62.32, 65.66], tolerance: 1.2 }
  # These two tolerances only record a distance. The paper tuned LRFU for each size, and this is our default.
  - { policy: lrfu, frames: *sizes, hitPercent: [40.52, 46.11, 56.73, 63.54, 67.06], tolerance: 5 }
  # We cannot explain this column.
  - { policy: "lfu:remember=1", frames: *sizes, hitPercent: [27.98, 35.21, 44.76, 52.15, 56.22], tolerance: 3.2 }
