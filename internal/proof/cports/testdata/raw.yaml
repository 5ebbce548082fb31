version: 2
target: tinygo
kernel: c
language: c
pools:
  - { name: frame, size: 64, count: 1, kind: raw }
