# Queues over a heap, and wiping beside sharing.
version: 2
tasks: 6
shares: 8
heap: {size: 6K, blocks: 12}
pools:
  - {name: frame, size: 200, count: 12, initial: 0, chunk: 4}
queues: [{name: rx, depth: 2}, {name: tx, depth: 3}]
features: {sharing: true, stats: true, wipe: true}
