# The counts add up to more than the heap, so pools shrink and grow all the time.
tasks: 12
task_pools: 3
heap: {size: 16K, blocks: 24}
pools:
  - {size: 24, count: 150, initial: 0}
  - {size: 100, count: 90, initial: 20}
  - {size: 400, count: 40, initial: 0}
  - {size: 60, count: 16, initial: 4, align: 32, kind: fixed}
