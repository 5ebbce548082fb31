# Small enough for the 16 KiB of an ATmega1284P.
version: 2
target: tinygo
kernel: none
tasks: 3
heap: {size: 2KiB, blocks: 4}
pools:
  - {size: 20, count: 6}
  - {name: dma, size: 12, count: 3, kind: raw}
