# Static pools with every feature.
version: 2
tasks: 6
shares: 6
pools:
  - {name: small, size: 13, count: 35}
  - {name: frame, size: 100, count: 6, align: 16}
  - {name: uart, size: 7, count: 3, align: 1, kind: raw}
features: {sharing: true, stats: true, quotas: true, guards: true, trace: true}
