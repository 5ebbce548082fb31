version: 2
tests: false
tasks: 4
pools:
  - {name: frame, size: 64, count: 2}
  - {type: Reading, count: 2}
  - {name: dma, size: 32, count: 2, kind: raw}
queues:
  - {name: rx, depth: 1}
features: {sharing: on, stats: on, quotas: on, wipe: on, trace: on, guards: on}
trace_events: 64
