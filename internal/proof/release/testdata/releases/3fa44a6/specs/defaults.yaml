pools:
  - {name: message, size: 64, count: 128}
  - {size: 256, count: 4}
