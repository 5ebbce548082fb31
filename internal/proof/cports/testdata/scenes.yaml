version: 2
target: tinygo
kernel: c
language: c
tasks: 8
heap: { size: 32KiB }
pools:
  - { name: one, size: 64, count: 1, initial: 0 }
