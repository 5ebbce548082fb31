# The memory of this product. After a change, run: go generate ./...
# To see where every byte goes, run here: go tool mmgen plan
version: 2
package: PACKAGE

target: host       # host, tinygo (any TinyGo board) or s3c2800
kernel: go         # how tasks wait: go (goroutines), none (never) or c (hooks of a C RTOS)
tasks: 8           # most tasks alive at once

heap:              # gives Alloc, and lets pools grow and shrink; without it they are static
  size: 4KiB       # the arena, pools included

pools:
  - name: message  # gives the constant PoolMessage
    size: 32
    count: 16      # the most buffers that it may hold

  - name: frame
    size: 256
    count: 8
    initial: 2     # made by Init; the rest come from the heap on demand

features:          # one that is off leaves no code and no RAM behind
  compaction: true # moves buffers together, so that free memory is in one piece
  sharing: false   # lets several tasks hold one buffer
  stats: false     # counts use, peaks and refusals
  guards: false    # canaries and poison, for debugging
  trace: false     # records events, for mmgen replay and mmgen tune
