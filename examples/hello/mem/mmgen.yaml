version: 2
tests: false
pools:
  - {name: message, size: 64, count: 4}
