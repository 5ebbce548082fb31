# The paper's 100 tasks and six pools, for firmware written in C.
version: 2
target: s3c2800
kernel: c
language: c
tasks: 100
heap:
  size: 128KiB # less than the tasks would like, so that they sleep and compact
  blocks: 256
pools:
  - { size: 32, count: 512, initial: 0 }
  - { size: 64, count: 512, initial: 0 }
  - { size: 128, count: 384, initial: 0 }
  - { size: 256, count: 192, initial: 0 }
  - { size: 512, count: 96, initial: 0 }
  - { size: 1024, count: 48, initial: 0 }
features:
  sharing: true
  stats: true
