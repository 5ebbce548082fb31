// Package mem is the manager of the example irq. Its other files are generated, and are not committed.
package mem

//go:generate go run github.com/mmgen/mmgen/cmd/mmgen generate mmgen.yaml
