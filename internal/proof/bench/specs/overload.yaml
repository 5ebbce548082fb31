# Only bytes can run out: every pool, and the table of blocks, has room for all the tasks.
version: 2
target: s3c2800
tasks: 100
heap: {size: 128KiB, blocks: 101}
pools:
  - {size: 32, count: 100, initial: 0}
  - {size: 64, count: 100, initial: 0}
  - {size: 128, count: 100, initial: 0}
  - {size: 256, count: 100, initial: 0}
  - {size: 512, count: 100, initial: 0}
  - {size: 1024, count: 100, initial: 0}
