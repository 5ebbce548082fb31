# Wiping in a heap, and a pool whose chunks have one buffer each.
version: 2
heap: {size: 16K, blocks: 24}
pools:
  - {size: 64, count: 16}
  - {size: 400, count: 10, initial: 0}
  - {size: 300, count: 3, reserve: 1, chunk: 1}
  - {name: dma, size: 20, count: 3, kind: raw}
features: {wipe: true, sharing: true}
