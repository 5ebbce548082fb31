version: 2
description: The same manager without garbage free and compaction.
tests: false
target: tinygo # an image has room for one manager's .mm sections, and the other has them
tasks: 100
buffers: 1800
shares: 64
heap:
  size: 328KiB
  blocks: 1
pools:
  - {size: 32, count: 1024, initial: 512, chunk: 32}
  - {size: 64, count: 1024, initial: 512, chunk: 32}
  - {size: 128, count: 1024, initial: 384, chunk: 16}
  - {size: 256, count: 1024, initial: 192, chunk: 8}
  - {size: 512, count: 512, initial: 96, chunk: 4}
  - {size: 1024, count: 320, initial: 48, chunk: 2}
features:
  sharing: true
  stats: true
  garbage_free: false
  compaction: false
