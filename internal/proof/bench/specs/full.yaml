# Each pool alone could fill the heap. templates/internal/probe/full knows the sizes.
version: 2
target: s3c2800
heap: {size: 128KiB}
pools:
  - {size: 48, count: 2730, initial: 0}
  - {size: 200, count: 655, initial: 0}
  - {size: 720, count: 182, initial: 0}
