pools: [{name: dma, size: 64, count: 8, kind: raw}]
