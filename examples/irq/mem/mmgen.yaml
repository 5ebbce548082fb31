version: 2
description: Samples from a timer interrupt, and a report that needs most of their memory now and then.
tests: false
target: s3c2800
tasks: 4
heap:
  size: 16KiB
  blocks: 2
pools:
  - name: sample
    description: Filled by the interrupt handler.
    size: 128
    count: 96
    initial: 16
    reserve: 8
    chunk: 8
queues:
  - {name: samples, depth: 96}
features:
  stats: true
