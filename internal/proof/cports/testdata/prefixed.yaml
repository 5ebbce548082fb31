version: 2
target: tinygo
kernel: c
language: c
prefix: pkt
pools:
  - { name: frame, size: 64, count: 1 }
