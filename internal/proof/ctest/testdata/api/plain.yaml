# The default features, in the RAM of a small Cortex-M0.
target: tinygo
kernel: c
tasks: 4
heap: { size: 4KiB, blocks: 16 }
pools:
  - { name: small, size: 32, count: 16, initial: 0, chunk: 4 }
  - { name: large, size: 200, count: 2, initial: 0 }
