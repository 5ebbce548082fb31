target: s3c2800
kernel: c
pools: [{name: dma, size: 64, count: 8, kind: raw}]
features: {guards: on}
board: {boot: ram}
