package main

import (
	"os"
	"runtime"
	"time"
)

// gatherTemporaryFiles points mmgen, and every tool that it starts, at a new folder for
// temporary files. A compiler that is killed cannot remove its own, so remove does.
func gatherTemporaryFiles() (remove func()) {
	parents := map[string]string{"TMPDIR": os.TempDir()}
	if runtime.GOOS == "windows" {
		parents = map[string]string{"TMP": os.TempDir()}
	}
	if dir := os.Getenv("GOTMPDIR"); dir != "" {
		parents["GOTMPDIR"] = dir
	}
	var dirs []string
	for variable, parent := range parents {
		// Most commands need no temporary file. One that does will report the failure itself.
		if dir, err := os.MkdirTemp(parent, "mmgen-"); err == nil {
			dirs = append(dirs, dir)
			_ = os.Setenv(variable, dir) // it fails only for a malformed name
		}
	}
	return func() {
		for _, dir := range dirs {
			removeBusyFolder(dir)
		}
	}
}

// removeBusyFolder tries more than once, since the child of a killed tool may still be adding files.
func removeBusyFolder(dir string) {
	for range 10 {
		if os.RemoveAll(dir) == nil {
			return
		}
		time.Sleep(20 * time.Millisecond)
	}
}
