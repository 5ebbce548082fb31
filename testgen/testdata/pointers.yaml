# C pointers in slabs, beside a pool that can give its memory up.
version: 2
kernel: c
tasks: 4
heap: { size: 24KiB }
pools:
  - { name: frame, size: 96, count: 40, align: 32 }
features: { stats: true }
