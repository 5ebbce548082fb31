# world_test.go draws how the arena is laid out. The test adds the version, the kernel, the heap and the features.
tasks: 3
task_pools: 2
buffers: 9
shares: 4
pools:
  - {name: pairs, size: 72, count: 4, chunk: 2}
  - {name: single, size: 16, count: 1}
  - {name: late, size: 32, count: 1, initial: 0}
