pools: [{name: frame, size: 64, count: 4}]
heap: {size: 2K, blocks: 4}
tasks: 2
