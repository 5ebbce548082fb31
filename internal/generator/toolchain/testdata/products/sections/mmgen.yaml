# A raw and a static pool in a second RAM. The test also tries a heap there.
version: 2
target: tinygo
tests: false
features: {guards: true}
pools:
  - {name: frame, size: 1000, count: 8, align: 64, section: .sram2}
  - {name: dma, size: 512, count: 8, align: 32, kind: raw, section: dma_buffers}
