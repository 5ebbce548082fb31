# Pools whose calls are likely names for later ones.
kernel: c
pools:
  - {name: context, size: 8, count: 1, kind: raw}
  - {name: aligned, size: 8, count: 1, kind: raw}
  - {name: bytes, size: 8, count: 1, kind: raw}
  - {name: limit, size: 8, count: 1}
