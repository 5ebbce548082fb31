version: 2
tests: false
target: tinygo
kernel: none # nothing waits, so the firmware needs no scheduler and no Go heap
tasks: 4
pools:
  - {name: frame, size: 64, count: 16}
