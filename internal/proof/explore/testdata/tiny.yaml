# world_test.go draws how the arena is laid out.
tasks: 3
task_pools: 2
buffers: 8
shares: 4
heap: {size: 464, blocks: 5}
pools:
  - {name: pairs, size: 72, count: 4, chunk: 2}
  - {name: single, size: 16, count: 1}
