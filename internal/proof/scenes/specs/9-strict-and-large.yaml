# The defaults of version 2, and a strict order.
version: 2
heap: {size: 128K, blocks: 16, order: strict}
pools: [{size: 64, count: 16}, {size: 400, count: 30, initial: 0}]
