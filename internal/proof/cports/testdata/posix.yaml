version: 2
target: tinygo
kernel: c
language: c
tasks: 8
heap: { size: 32KiB }
pools:
  - { name: rx_frame, size: 256, count: 32 }
  - { name: one, size: 64, count: 1, initial: 0 }
features: { stats: true, wipe: true }
