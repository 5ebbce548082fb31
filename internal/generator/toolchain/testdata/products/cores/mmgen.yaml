# Too small for its load, so that tasks wait and buffers move.
version: 2
target: tinygo
tests: false
tasks: 12
heap: {size: 3KiB, blocks: 32}
pools:
  - {name: small, size: 32, count: 16, initial: 0, chunk: 4}
  - {name: signal, size: 8, count: 1, reserve: 1}
features: {sharing: true, stats: true}
