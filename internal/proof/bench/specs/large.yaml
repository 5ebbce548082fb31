# The table of blocks has room for a heap full of the smallest that templates/internal/probe/large asks for.
version: 2
target: s3c2800
heap: {size: 64KiB, blocks: 205}
