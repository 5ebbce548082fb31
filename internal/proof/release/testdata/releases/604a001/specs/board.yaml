version: 2
target: s3c2800
task_pools: 2
heap: {size: 64KiB, order: strict}
pools:
  - {name: small, size: 64, count: 32}
  - {name: frame, size: 1536, count: 8, kind: fixed, align: 32}
  - {name: ring, size: 64, count: 16, kind: raw, uncached: true}
features: {sharing: true, stats: true, trace: true, quotas: true, guards: true, wipe: true, overlap: false}
