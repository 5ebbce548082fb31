target: s3c2800
kernel: c
pools: [{name: message, size: 32, count: 8}]
features: {compaction: off, garbage_free: off, sharing: off, stats: off}
