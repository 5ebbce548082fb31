# Every kind of pool, and every way to place a section.
target: s3c2800
tasks: 8
task_pools: 2
board:
  data_cache: true
  banks: {flash0: 2MiB, sram1: 64KiB, sdram0: 8MiB, sdram1: 1MiB}
heap: {size: 24KiB, blocks: 16, bank: sdram1}
pools:
  - {name: small, size: 20, count: 70, initial: 33, reserve: 3}
  - {name: frame, size: 256, count: 24, initial: 8}
  - {name: fixed, size: 96, count: 5, align: 32, kind: fixed}
  - {name: fast, size: 64, count: 9, kind: raw, bank: sram1}
  - {name: dma, size: 100, count: 4, align: 64, kind: raw, address: 0x08400000, uncached: true}
