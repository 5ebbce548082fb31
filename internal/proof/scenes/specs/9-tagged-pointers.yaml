# C pointers with a block each, as version 1 has them.
version: 1
kernel: c
tasks: 4
heap: {size: 6K, blocks: 12}
