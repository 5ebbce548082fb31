# Guards turn the quick paths off, so they have a manager of their own.
version: 1
tasks: 6
task_pools: 1
heap: {size: 4K, blocks: 12}
pools:
  - {name: small, size: 13, count: 33, initial: 8, reserve: 2}
  - {name: frame, size: 100, count: 12, initial: 4}
  - {name: dma, size: 64, count: 6, initial: 3, align: 64, kind: fixed}
  - {name: uart, size: 7, count: 3, align: 1, kind: raw}
features: {guards: true, move_shared: true}
