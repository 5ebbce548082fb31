version: 2
target: tinygo
kernel: c
task_pools: 2
heap: {size: 32KiB}
pools:
  - {name: small, size: 64, count: 32}
  - {name: ring, size: 64, count: 16, kind: raw}
features: {sharing: true, stats: true, trace: true, quotas: true, guards: true}
