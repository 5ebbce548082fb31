package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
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

// checkOutput also refuses to replace a file of another kind, as when the name
// after a flag is forgotten and that of a trace takes its place.
func checkOutput(output string, inputs []string, extensions ...string) error {
	if err := refuseOverwrite(output, inputs); err != nil {
		return err
	}
	if output == "" {
		return nil
	}
	info, err := os.Stat(output)
	switch {
	case err != nil:
		// The work can take a minute, so a missing folder is reported before it.
		if _, err := os.Stat(filepath.Dir(output)); err != nil {
			return fmt.Errorf("cannot write %s: %w", output, errors.Unwrap(err))
		}
	case info.IsDir():
		return fmt.Errorf("%s is a folder; name a file to write", output)
	case info.Mode().IsRegular() && info.Size() > 0 && !hasExtension(output, extensions...):
		return fmt.Errorf("%s exists and is no %s file, so it is not replaced; name another file to write", output, extensions[0])
	}
	return nil
}

var (
	specExtensions = []string{".yaml", ".yml"}
	pageExtensions = []string{".html", ".htm"}
)

func hasExtension(path string, extensions ...string) bool {
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(path)))
}

func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}
