target: s3c2800
heap: { size: 64KiB }
pools:
  - { size: 64, count: 64 }
  - { size: 256, count: 64 }
  - { name: dma, size: 64, count: 16, kind: raw }
