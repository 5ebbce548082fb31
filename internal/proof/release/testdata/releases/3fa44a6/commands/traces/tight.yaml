heap: {size: 1K}
pools: [{name: frame, size: 64, count: 8, initial: 0}]
