package disk

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
)

// State is the way in which a file differs from what it should be.
type State string

// The states.
const (
	Missing  State = "missing"
	Stale    State = "stale"
	LeftOver State = "left over"
)

// Change is one file to write or remove.
type Change struct {
	Path     string // with the output folder
	State    State
	Old, New []byte // without New, the file is removed
}

// Compare lists what must change for dir to hold files, whose names are slash
// paths within it. It writes nothing, and fails if a user's file is in the way.
func Compare(dir string, files map[string][]byte) ([]Change, error) {
	var changes []Change
	var errs []error
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return nil, fmt.Errorf("%s is a file; the output must be a folder", dir)
	}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if !searched(path.Dir(name)) || !slices.Contains(extensions, path.Ext(name)) || !marked(files[name]) {
			return nil, fmt.Errorf("internal error: a later run would not recognise %s as generated", name)
		}
		change, err := compareFile(filepath.Join(dir, filepath.FromSlash(name)), files[name])
		changes, errs = append(changes, change...), append(errs, err)
	}
	for _, folder := range searchedIn(dir) {
		found, err := leftOvers(dir, folder, files)
		changes, errs = append(changes, found...), append(errs, err)
	}
	if err := errors.Join(errs...); err != nil {
		return nil, err
	}
	return changes, nil
}

// compareFile returns one change or none.
func compareFile(file string, want []byte) ([]Change, error) {
	info, err := os.Lstat(file)
	if errors.Is(err, fs.ErrNotExist) {
		return []Change{{file, Missing, nil, want}}, nil
	} else if err != nil {
		return nil, failure("read", file, err)
	}
	var have []byte
	if info.Mode().IsRegular() {
		if have, err = readText(file); err != nil {
			return nil, failure("read", file, err)
		}
	}
	switch {
	case bytes.Equal(have, want):
		return nil, nil
	case marked(have):
		return []Change{{file, Stale, have, want}}, nil
	}
	return nil, fmt.Errorf("%s is in the way, and mmgen did not write it; rename it, or choose another folder with -o", file)
}

func leftOvers(dir, folder string, files map[string][]byte) ([]Change, error) {
	where := filepath.Join(dir, filepath.FromSlash(folder))
	if info, err := os.Lstat(where); folder != "." && err == nil && !info.IsDir() {
		return nil, nil // a link leads to what is not ours to tidy
	}
	if isAnotherSpecs(where, folder) {
		return nil, nil
	}
	entries, err := os.ReadDir(where)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, failure("read", where, err)
	}
	var changes []Change
	for _, entry := range entries {
		name, file := entry.Name(), filepath.Join(where, entry.Name())
		if _, wanted := files[path.Join(folder, name)]; wanted || !entry.Type().IsRegular() {
			continue
		}
		if stagedName.MatchString(name) { // of a run that was killed
			changes = append(changes, Change{Path: file, State: LeftOver})
			continue
		}
		if !slices.Contains(extensions, path.Ext(name)) || !Generated(file) {
			continue
		}
		old, err := readText(file)
		if err != nil {
			return nil, failure("read", file, err)
		}
		changes = append(changes, Change{file, LeftOver, old, nil})
	}
	return changes, nil
}
