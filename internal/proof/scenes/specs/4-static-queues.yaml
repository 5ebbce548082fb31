# Queues over static pools, with all that watches them. The tasks are more than a byte of bits.
version: 2
tasks: 10
shares: 6
pools:
  - {name: small, size: 13, count: 14}
  - {name: frame, size: 100, count: 4}
queues: [{name: rx, depth: 2}, {name: tx, depth: 3}, {name: log, depth: 1}]
features: {sharing: true, stats: true, quotas: true, guards: true, trace: true}
