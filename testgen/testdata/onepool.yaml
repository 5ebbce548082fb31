version: 2
kernel: none
target: tinygo
pools: [{size: 64, count: 16}]
