# Every key, and every feature on.
version: 1
package: buffers
description: Memory of a radio
target: arm920t
kernel: go
bitmap_word: 16
tasks: 20
buffers: 500
shares: 40
task_pools: 2
trace_events: 64
heap: {size: 256KiB, policy: first-fit, blocks: 32, address: 0x09000000}
pools:
  - {name: rx_frame, description: One frame, size: 256, count: 64, initial: 16, reserve: 8, chunk: 8}
  - {name: audio, size: 1K, count: 4, align: 32, kind: fixed}
  - {name: dma, size: 64, count: 8, kind: raw, bank: sram1}
  - {name: uart-tx, size: 16, count: 3, kind: raw}
features: {move_shared: on, overlap: on, guards: on, trace: on, quotas: on}
board: {crystal: 8MHz, boot: flash, banks: {flash0: 4MiB, sram1: 128KiB, sdram0: 32MiB}}
