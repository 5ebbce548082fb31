version: 2
pools:
  - {name: message, size: 64, count: 16}
