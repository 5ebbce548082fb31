# No scheduler and no garbage collector, with every feature that adds a call or an error path.
target: s3c2800
kernel: none
bitmap_word: 8
tasks: 4
task_pools: 1
board: {boot: ram}
heap: {size: 8KiB, blocks: 8, policy: first-fit}
pools:
  - {size: 33, count: 19, initial: 9}
  - {name: dma, size: 64, count: 3, kind: raw}
features: {move_shared: true, guards: true, trace: true, quotas: true}
