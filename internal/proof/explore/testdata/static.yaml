# Two words of one pool, so that they come and go on its stack. The test adds the kernel and the features.
version: 2
tasks: 3
shares: 4
bitmap_word: 8
pools:
  - {name: pairs, size: 72, count: 9}
  - {name: single, size: 16, count: 1}
