# The least there is: one pool in one word, and no kernel.
version: 2
kernel: none
tasks: 4
pools:
  - {name: frame, size: 60, count: 12}
