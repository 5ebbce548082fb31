# What makes calls longer than the defaults do: sharing, strict order, aligned chunks and task pools.
version: 2
target: s3c2800
task_pools: 2
heap: {size: 128KiB, blocks: 64, order: strict}
pools:
  - {size: 24, count: 256}
  - {size: 96, count: 256, align: 32}
  - {size: 256, count: 128, align: 128}
  - {size: 1000, count: 32, align: 64}
features: {sharing: true}
