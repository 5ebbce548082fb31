# Static pools with the default features.
version: 2
target: tinygo
tasks: 6
pools:
  - {size: 48, count: 40}
  - {size: 200, count: 10, align: 32}
