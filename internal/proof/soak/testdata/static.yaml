# Its generations have 16 bits, so they wrap again and again.
version: 2
tasks: 12
pools:
  - {size: 24, count: 150}
  - {size: 100, count: 90}
  - {size: 400, count: 40}
  - {size: 60, count: 16, align: 32}
features: {sharing: true, stats: true}
