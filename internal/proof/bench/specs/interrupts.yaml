# Tiny, so that a trial is short. templates/internal/probe/interrupts knows these numbers.
target: s3c2800
tasks: 3
queues: [{name: rx, depth: 2}]
pools:
  - {size: 16, count: 6, chunk: 2}
  - {size: 96, count: 4, chunk: 2}
  - {name: dma, size: 60, count: 3, kind: raw}
