# A heap in three pieces, of which the pools' initial buffers overflow the first.
version: 2
tasks: 4
task_pools: 1
heap:
  blocks: 24
  regions: [{size: 1536}, {size: 2K}, {size: 1792}]
pools:
  - {name: small, size: 24, count: 24, initial: 8, reserve: 4, chunk: 4}
  - {name: frame, size: 200, count: 14, initial: 8, chunk: 2}
features: {stats: true}
