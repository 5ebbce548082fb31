target: s3c2800
kernel: none
pools: [{name: dma, size: 48, count: 300, align: 32, kind: raw}, {size: 1, count: 1, align: 1, kind: raw}]
