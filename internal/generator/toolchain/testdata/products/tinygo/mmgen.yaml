# Small enough for the 64 KiB of an LM3S6965.
target: tinygo
tasks: 6
heap: {size: 6KiB, blocks: 8}
pools:
  - {size: 48, count: 40, initial: 8}
  - {size: 200, count: 10, initial: 2, align: 32}
  - {name: dma, size: 32, count: 4, kind: raw}
