version: 2
description: The paper's manager, with garbage free and compaction.
tests: false
target: s3c2800
tasks: 100
buffers: 1800 # a task holds up to twelve
shares: 64
heap:
  size: 328KiB
  blocks: 1 # the experiment asks only the pools
# Every pool starts with 48 KiB or less, and may grow to what all tasks can ask of it.
pools:
  - {size: 32, count: 1024, initial: 512, chunk: 32}
  - {size: 64, count: 1024, initial: 512, chunk: 32}
  - {size: 128, count: 1024, initial: 384, chunk: 16}
  - {size: 256, count: 1024, initial: 192, chunk: 8}
  - {size: 512, count: 512, initial: 96, chunk: 4}
  - {size: 1024, count: 320, initial: 48, chunk: 2}
variants:
  split: # the same heap in two RAMs, of which the faster is filled first
    board:
      banks: {flash0: 2MiB, sram1: 128KiB, sdram0: 32MiB}
    heap:
      regions:
        - {size: 128KiB, bank: sram1}
        - {size: 200KiB, bank: sdram0}
features:
  sharing: true
  stats: true
