# Wiping in a static pool, with nothing to collect garbage.
version: 2
pools: [{size: 200, count: 16}]
features: {wipe: true, garbage_free: false}
