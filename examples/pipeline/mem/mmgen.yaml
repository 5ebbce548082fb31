version: 2
description: The frames of a small gateway, on their way from a sensor to two links.
tests: false
tasks: 3 # two workers and the radio
pools:
  - {name: frame, size: 64, count: 16}
queues:
  - {name: rx, depth: 8}
  - {name: radio, depth: 4}
  - {name: modem, depth: 2}
features:
  stats: true
  guards: true # only on the host, where the gateway is developed
variants:
  lite: # a Cortex-M3
    target: tinygo
    budget: {ram: 2KiB}
    pools: [{name: frame, count: 8}]
    queues: [{name: rx, depth: 4}]
    features: {guards: false}
  pro: # an S3C2800, whose frames share a heap with the rest of the product
    target: s3c2800
    heap: {size: 16KiB}
    pools: [{name: frame, count: 64, initial: 16, reserve: 16}]
    queues: [{name: rx, depth: 32}]
    features: {guards: false}
