# One raw pool, and nothing else.
version: 2
target: s3c2800
pools:
  - {name: raw, size: 256, count: 256, kind: raw}
