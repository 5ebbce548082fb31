tasks: 300
buffers: 69000
pools: [{size: 16, count: 70000}, {size: 64K, count: 5, initial: 0}]
features: {overlap: false}
