# A small heap that one pool can fill, with all that the random schedules can use.
version: 2
tasks: 6
heap: {size: 8K, blocks: 16, order: strict}
pools: [{size: 256, count: 32, initial: 0, chunk: 4}, {size: 300, count: 6, initial: 1, reserve: 1, chunk: 2}]
features: {quotas: true, sharing: true, stats: true}
