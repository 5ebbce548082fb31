target: tinygo
kernel: c
tasks: 4
heap: { size: 16KiB, blocks: 32 }
pools:
  - { name: one, size: 64, count: 1, initial: 0 }
