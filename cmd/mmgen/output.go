package main

import (
	"fmt"
	"os"
)

// refuseOverwrite keeps a slip of the hand from replacing an input with the output.
func refuseOverwrite(output string, inputs []string) error {
	for _, input := range inputs {
		if sameFile(output, input) {
			return fmt.Errorf("%s is an input of this command; name another file to write", output)
		}
	}
	return nil
}

func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}
