# C pointers in slabs, and wiping.
version: 2
kernel: c
tasks: 4
heap: {size: 8K}
pools:
  - {name: small, size: 20, count: 24, initial: 8}
  - {name: uart, size: 100, count: 3, kind: raw}
features: {stats: true, quotas: true, wipe: true}
