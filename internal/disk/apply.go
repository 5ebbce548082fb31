package disk

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// Apply makes the changes that Compare found in dir. It stages every new file
// before it replaces any, so a full disk or a read-only folder leaves the old
// package as it was. A kill leaves each file old or new, and the next run
// finishes the job.
func Apply(dir string, changes []Change) error {
	staged := make([]string, len(changes))
	defer func() {
		for i, c := range changes {
			if staged[i] != "" {
				_ = os.Remove(staged[i])
			}
			if folder := filepath.Dir(c.Path); folder != filepath.Clean(dir) {
				removeIfEmpty(folder)
			}
		}
	}()
	// What a killed run staged goes first: it may be what fills the disk.
	for _, c := range changes {
		if stagedName.MatchString(filepath.Base(c.Path)) {
			_ = os.Remove(c.Path) // a failure is met again below
		}
	}
	for i, c := range changes {
		if c.State == LeftOver {
			continue
		}
		err := os.MkdirAll(filepath.Dir(c.Path), 0o777)
		if err != nil {
			return failure("create", filepath.Dir(c.Path), err)
		}
		if staged[i], err = stage(c.Path, c.New); err != nil {
			return err
		}
	}
	for i, c := range changes {
		if c.State == LeftOver {
			if err := os.Remove(c.Path); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return failure("remove", c.Path, err)
			}
		} else if err := os.Rename(staged[i], c.Path); err != nil {
			return failure("write", c.Path, err)
		}
		staged[i] = ""
	}
	return nil
}

func removeIfEmpty(folder string) {
	if info, err := os.Lstat(folder); err == nil && info.IsDir() {
		_ = os.Remove(folder) // fails, as it should, if anything is in it
	}
}
