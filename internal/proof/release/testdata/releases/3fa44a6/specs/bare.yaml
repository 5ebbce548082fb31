# Every feature off.
target: tinygo
kernel: none
heap: {size: 4K}
features: {compaction: off, garbage_free: off, sharing: off, stats: off, overlap: off}
