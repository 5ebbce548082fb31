target: tinygo
kernel: none
tasks: 1
pools: [{size: 1, count: 1}, {size: 100, count: 9}]
features: {compaction: false, garbage_free: false, sharing: false, stats: false}
