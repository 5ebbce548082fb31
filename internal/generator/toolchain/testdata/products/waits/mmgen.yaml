version: 2
target: s3c2800
tests: false
pools: [{name: only, size: 8, count: 1}]
