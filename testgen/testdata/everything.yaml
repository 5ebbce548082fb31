# Every feature that leaves the quick paths in, on a heap too small for the counts.
tasks: 6
bitmap_word: 8
task_pools: 2
shares: 6
buffers: 60
heap: {size: 6K, blocks: 12}
pools:
  - {name: small, size: 20, count: 43, initial: 12, reserve: 3}
  - {name: frame, size: 200, count: 26, initial: 5, chunk: 4}
  - {name: dma, size: 60, count: 9, initial: 2, align: 32, kind: fixed}
  - {name: uart, size: 24, count: 5, kind: raw}
queues: [{name: rx, depth: 3}]
features: {move_shared: true, quotas: true}
