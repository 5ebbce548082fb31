# No heap, and the default features of version 2.
version: 2
target: tinygo
kernel: c
tasks: 4
pools:
  - { name: small, size: 32, count: 16 }
  - { name: large, size: 200, count: 2, align: 64, section: .sram2 }
  - { name: dma, size: 64, count: 2, kind: raw, align: 32, section: .sram2 }
