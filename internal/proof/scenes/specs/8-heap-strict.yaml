# What only version 2 has: no long slide over itself. And the strict order.
version: 2
tasks: 6
heap: {size: 8K, blocks: 12, order: strict}
pools:
  - {name: small, size: 20, count: 24, initial: 8, reserve: 2}
  - {name: frame, size: 300, count: 8, chunk: 2}
  - {name: huge, size: 8180, count: 1, initial: 0} # which the reserve leaves no room for
features: {stats: true}
