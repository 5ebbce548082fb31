# Version 2's defaults with many blocks, and the widest bitmap word.
version: 2
tasks: 6
bitmap_word: 64
task_pools: 1
heap: {size: 12K, blocks: 48}
pools:
  - {name: small, size: 8, count: 130, initial: 0, chunk: 64}
  - {name: frame, size: 264, count: 9, initial: 0, chunk: 3}
features: {stats: true, trace: true}
