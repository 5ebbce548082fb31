# Every function that mm.h can have.
target: tinygo
kernel: c
tasks: 4
task_pools: 1
heap: { size: 40KiB, blocks: 16, section: .sram2 } # past 32 KiB, where a 16-bit offset has its top bit set
pools:
  - { name: small, size: 32, count: 16, initial: 0, chunk: 4 }
  - { name: large, size: 200, count: 2, initial: 0 }
  - { name: dma, size: 64, count: 2, kind: raw, align: 32 }
features: { guards: true, trace: true, quotas: true }
