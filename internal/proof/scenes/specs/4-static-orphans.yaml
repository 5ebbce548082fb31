# Without garbage free, what an ended task holds stays in use.
version: 2
tasks: 5
shares: 4
bitmap_word: 8
pools:
  - {name: frame, size: 24, count: 12}
features: {garbage_free: false, sharing: true}
