# Version 2 with no heap.blocks, so that small pointers share slabs.
version: 2
target: tinygo
kernel: c
tasks: 4
heap: { size: 32KiB, section: .sram2 }
pools:
  - { name: small, size: 32, count: 16, initial: 0 }
  - { name: large, size: 200, count: 2, initial: 0 }
features: { stats: true }
