target: s3c2800
tasks: 3
task_pools: 1
heap: {size: 4096, blocks: 8}
pools:
  - {name: message, size: 64, count: 2, initial: 0}
  - {name: dma, size: 32, count: 1, kind: raw}
features: {quotas: on}
