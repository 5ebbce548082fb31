# Slabs without wiping, so that what a task leaves waits for a collection.
version: 2
kernel: c
tasks: 3
heap: {size: 5K, blocks: 24}
features: {slabs: true}
