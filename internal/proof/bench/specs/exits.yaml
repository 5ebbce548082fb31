# The tables are those of the larger run of templates/internal/probe/exits, for both runs.
version: 2
target: s3c2800
tasks: 2000
heap: {size: 64KiB, blocks: 1002}
