# Static pools with every feature.
version: 2
tasks: 6
bitmap_word: 8
shares: 6
pools: [{name: small, size: 20, count: 43}, {name: line, size: 60, count: 9, align: 32}, {name: one, size: 5, count: 1}, {name: uart, size: 24, count: 5, kind: raw}]
features: {sharing: true, stats: true, quotas: true, trace: true, guards: true}
