version: 2
tests: false
tasks: 4
pools:
  - {name: frame, size: 64, count: 2}
  - {type: Reading, count: 2}
  - {name: dma, size: 32, count: 2, kind: raw}
queues:
  - {name: rx, depth: 1}
features: {sharing: true, stats: true, quotas: true, wipe: true, trace: true, guards: true}
trace_events: 64
