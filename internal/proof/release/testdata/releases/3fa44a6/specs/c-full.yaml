target: tinygo
kernel: c
tasks: 6
task_pools: 1
heap: {size: 16K}
pools:
  - {name: rx_frame, size: 128, count: 16}
  - {name: dma, size: 64, count: 2, kind: raw}
features: {guards: on, trace: on, quotas: on}
