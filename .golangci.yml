version: "2"

run:
  allow-parallel-runners: true

linters:
  default: standard
  enable:
    - bidichk
    - copyloopvar
    - durationcheck
    - errorlint
    - gocheckcompilerdirectives
    - gocritic
    - makezero
    - misspell
    - nilerr
    - nolintlint
    - revive
    - testifylint
    - unconvert
    - usestdlibvars
    - usetesting
    - wastedassign
  settings:
    errcheck:
      exclude-functions:
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    generated: strict
    warn-unused: true
    presets:
      - std-error-handling
    rules:
      # Their callers are generated, and only for a spec with guards, wipe or types.
      - linters: [unused]
        path: ^templates/internal/mem/
        text: wiped|guardedRaw|checkGuardedRaw|zeroRaw|zeroed|pinFrom
      # Their callers are in the files that are only translated to C.
      - linters: [unused]
        path: ^templates/internal/mem/heap_
        text: arenaOffset|offsetInRegions
      - linters: [unused]
        path: ^templates/internal/mem/pointers_
      - linters: [unused]
        path: ^testgen/internal/suite/
        text: suiteBytesOf|suiteTypedTake|suiteTypedPin
      # Its package comment is generated, where revive does not look.
      - linters: [revive]
        path: ^templates/internal/mem/
        text: package-comments

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
