# A heap in two RAMs. The first region has the higher address.
version: 2
target: tinygo
tasks: 6
heap:
  blocks: 8
  regions:
    - {size: 2KiB, section: .fast}
    - {size: 4KiB, section: .slow}
pools:
  - {size: 48, count: 40, initial: 8}
  - {size: 200, count: 10, initial: 2, align: 32}
  - {name: dma, size: 32, count: 4, kind: raw}
