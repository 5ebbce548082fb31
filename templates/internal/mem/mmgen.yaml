# The spec that the templates are compiled and tested with where they lie.
# After changing it or an emitter, run: go test ./gen -run InPlace -update
target: s3c2800
tasks: 6
task_pools: 2
heap:
  size: 16KiB
  blocks: 12
pools:
  - {name: small, size: 24, count: 70, initial: 40, reserve: 3}
  - {name: large, size: 300, count: 33, initial: 8}
  - {name: line, size: 40, count: 9, align: 32, kind: fixed}
  - {name: dma, size: 60, count: 5, align: 32, kind: raw}
features:
  trace: true
