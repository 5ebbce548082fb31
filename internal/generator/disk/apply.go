package disk

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
)

// Apply makes the changes that Compare found in dir. It stages every new file
// before it replaces any, so a full disk or a read-only folder leaves the old
// package as it was. A kill leaves each file old or new, and the next run
// finishes the job.
func Apply(dir string, changes []Change) error {
	writing.RLock()
	defer writing.RUnlock()
	staged := make([]string, len(changes))
	defer func() {
		for i, c := range changes {
			if staged[i] != "" {
				_ = os.Remove(staged[i])
			}
			for folder := filepath.Dir(c.Path); isInside(folder, dir); folder = filepath.Dir(folder) {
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
	if err := stageAll(changes, staged); err != nil {
		return err
	}
	for i, c := range changes {
		if c.New == nil {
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

// stageAll fills in staged. It works on several files at once, since each waits for the disk.
func stageAll(changes []Change, staged []string) error {
	const atOnce = 16
	var wg sync.WaitGroup
	errs, turns := make([]error, len(changes)), make(chan struct{}, atOnce)
	for i, c := range changes {
		if c.New == nil {
			continue
		}
		if err := os.MkdirAll(filepath.Dir(c.Path), 0o777); err != nil {
			errs[i] = failure("create", filepath.Dir(c.Path), err)
			break
		}
		turns <- struct{}{}
		wg.Go(func() {
			staged[i], errs[i] = stage(c.Path, c.New)
			<-turns
		})
	}
	wg.Wait()
	return cmp.Or(errs...)
}

func isInside(folder, dir string) bool {
	within, err := filepath.Rel(dir, folder)
	return err == nil && within != "." && filepath.IsLocal(within)
}

func removeIfEmpty(folder string) {
	if info, err := os.Lstat(folder); err == nil && info.IsDir() {
		_ = os.Remove(folder) // fails, as it should, if anything is in it
	}
}
