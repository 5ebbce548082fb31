# Static pools with every feature, and every way to place one.
version: 2
target: s3c2800
tasks: 8
board: {banks: {flash0: 2MiB, sram1: 64KiB, sdram0: 8MiB}}
pools:
  - {name: loose, size: 20, count: 70}
  - {name: fast, size: 56, count: 4, bank: sram1}
  - {name: far, size: 100, count: 4, align: 64, address: 0x08400000}
  - {name: ring, size: 24, count: 8, uncached: true}
  - {name: dma, size: 64, count: 4, kind: raw}
features: {sharing: true, stats: true, guards: true, trace: true, quotas: true}
