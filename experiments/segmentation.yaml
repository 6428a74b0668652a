# yaml-language-server: $schema=experiment.schema.json
title: Holes between segments, and waste inside pages
traces: ../traces/ends/*.fct
allocate:
  # The kernel rounds every region to 4K, so only larger pages waste more than it has already.
  - name: segments
    segments: true
    allocators: [first-fit, best-fit, "first-fit:compact", "paging:page=16K", "paging:page=64K", "paging:page=256K"]
    look:
      formats: svg
      labels:
        first-fit:compact: Compacted
        paging:page=16K: 16K pages
        paging:page=64K: 64K pages
        paging:page=256K: 256K pages
  - name: heap
    traces: cc1.fct
    memory: 100%..200%:4%
    header: 8
    align: 16
    look: { formats: svg }
