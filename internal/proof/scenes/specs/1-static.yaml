# What version 2 gives unasked: tasks that wait, over static pools and a raw one.
version: 2
tasks: 6
bitmap_word: 8
pools:
  - {name: small, size: 13, count: 19}
  - {name: frame, size: 100, count: 8, align: 16}
  - {name: tiny, size: 4, count: 3}
  - {name: uart, size: 24, count: 11, align: 32, kind: raw}
  - {name: spi, size: 7, count: 3, align: 1, kind: raw}
