version: 2
target: tinygo
kernel: c
language: c
tasks: 2
heap: { size: 32KiB }
features: { compaction: false }
