# A small heap that is always nearly full, with every layer that keeps the bounds. random.c knows the pools and the queue.
version: 2
target: tinygo
kernel: c
tasks: 6
task_pools: 1
heap: {regions: [{size: 4KiB}, {size: 2KiB}], blocks: 16, order: strict}
pools:
  - {size: 24, count: 24, chunk: 4}
  - {size: 96, count: 12, chunk: 4, align: 32}
  - {size: 160, count: 4, chunk: 2}
  - {size: 400, count: 4, chunk: 2}
  - {name: dma, size: 60, count: 3, kind: raw}
queues: [{name: rx, depth: 3}]
features: {sharing: true, move_shared: true, stats: true, trace: true, quotas: true}
