pools:
  - {size: 32, count: 65}
  - {size: 256, count: 16}
