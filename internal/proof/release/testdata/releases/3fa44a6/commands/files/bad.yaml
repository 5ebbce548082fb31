pools: [{name: frame, szie: 64}]
