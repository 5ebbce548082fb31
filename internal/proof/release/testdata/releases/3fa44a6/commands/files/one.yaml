pools: [{name: frame, size: 64, count: 4}]
