# Every key of version 1, none at its default. This file must load for ever.
version: 1
package: buffers
description: Memory of the modem
target: s3c2800
kernel: none
bitmap_word: 16
tasks: 100
buffers: 2000
shares: 300
task_pools: 4
trace_events: 1024
heap:
  size: 524288
  policy: first-fit
  blocks: 128
  bank: sdram1
pools:
  - name: rx_frame
    description: One frame from the line
    size: 4096
    count: 128
    initial: 64
    reserve: 16
    align: 32
    chunk: 4
    kind: fixed
  - name: dma
    size: 64
    count: 8
    kind: raw
    address: 0x02000100
features:
  compaction: false
  garbage_free: false
  sharing: false
  stats: false
  move_shared: true
  overlap: false
  guards: true
  trace: true
  quotas: true
board:
  crystal: 8MHz
  boot: ram
  banks:
    sram1: 512KiB
    sdram0: 16MiB
    sdram1: 8MiB
