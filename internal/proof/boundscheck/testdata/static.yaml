version: 2
target: tinygo
kernel: c
tasks: 6
pools:
  - {size: 24, count: 3}
  - {size: 96, count: 2}
  - {size: 160, count: 1}
  - {size: 400, count: 1}
  - {name: dma, size: 60, count: 3, kind: raw}
