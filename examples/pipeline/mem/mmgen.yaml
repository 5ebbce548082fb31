version: 2
description: Frames on their way from a producer to two consumers, and each consumer's log.
tests: false
target: s3c2800
tasks: 4 # the producer, two consumers, and the channel
heap:
  size: 16KiB
pools:
  - {type: Frame, count: 8}
features:
  overlap: true # so that one long log can slide out of the way of the other
  stats: true
