# The memory of this product. After a change, run: go generate ./...
# To see where every byte goes, run here: go tool mmgen plan
# Only pools is needed, and in a pool only size and count.
version: 1
package: PACKAGE

target: host      # host, tinygo (any TinyGo board) or s3c2800
kernel: go        # how tasks wait: go (goroutines), none (never) or c (hooks of a C RTOS)
tasks: 16         # most tasks alive at once

heap:
  size: 64KiB     # the arena, pools included
  policy: tlsf    # tlsf (constant time) or first-fit
  blocks: 64      # most blocks from Alloc alive at once

pools:
  - name: message # gives the constant PoolMessage
    size: 64
    count: 128    # the most it may hold; counts may add up to more than the heap

  - name: frame
    size: 1KiB
    count: 48
    initial: 16   # made by Init; the pool grows on demand
    reserve: 4    # never given back to the heap
    align: 32
    kind: movable # movable, fixed (never moved, as for DMA) or raw (static, no owner, fastest)

features:         # one that is off leaves no code and no RAM behind
  compaction: true
  garbage_free: true
  sharing: true
  stats: true
  guards: false   # canaries and poison, for debugging
  trace: false    # record events, for mmgen replay and mmgen tune
