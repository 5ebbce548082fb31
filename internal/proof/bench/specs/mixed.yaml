# The mixed workload's 512 KiB, with default features. No pool can run out.
version: 2
target: s3c2800
heap: {size: 512KiB, blocks: 256}
pools:
  - {size: 32, count: 256}
  - {size: 64, count: 256}
  - {size: 128, count: 256}
  - {size: 256, count: 256}
  - {size: 512, count: 256}
  - {size: 1024, count: 256}
