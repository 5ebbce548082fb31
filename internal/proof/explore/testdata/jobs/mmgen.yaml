version: 2
task_pools: 1
buffers: 8
heap: {size: 16KiB}
pools:
  - {name: frame, size: 256, count: 4, initial: 0, chunk: 2}
