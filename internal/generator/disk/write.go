// Package disk is the one step of mmgen that writes. It makes a folder match
// the generated files, and keeps two promises: a file is whole or absent
// whenever the process stops, and a file that mmgen did not write is left alone.
package disk

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"sync"
)

// stagedName matches the files that stage makes. The go command ignores them
// for their leading dot.
var stagedName = regexp.MustCompile(`^\.mmgen-[A-Z2-7]{26,}\.tmp$`)

// writing is held for reading while staged files exist.
var writing sync.RWMutex

// Stop waits for the writes that have begun, and blocks all later ones. The
// process can then end without leaving a staged file or half of a package.
func Stop() { writing.Lock() }

// stage writes data beside path and returns the new file, ready to be renamed
// over path. It leaves nothing behind when it fails.
func stage(path string, data []byte) (string, error) {
	staged := filepath.Join(filepath.Dir(path), ".mmgen-"+rand.Text()+".tmp")
	f, err := os.OpenFile(staged, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return "", failure("write", path, err)
	}
	if old, err := os.Stat(path); err == nil {
		_ = f.Chmod(old.Mode().Perm()) // some file systems have no modes to keep
	}
	if _, err = f.Write(data); err == nil {
		err = f.Sync() // or a power cut could keep the rename and lose the bytes
	}
	if closeErr := f.Close(); err == nil {
		err = closeErr
	}
	if err != nil {
		_ = os.Remove(staged)
		return "", failure("write", path, err)
	}
	return staged, nil
}

// failure names the file that the user knows, not the staged one.
func failure(verb, path string, err error) error {
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("cannot %s %s: %w", verb, path, err)
}

// WriteFile creates or replaces a file that the user named, all at once.
func WriteFile(path string, data []byte) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return os.WriteFile(path, data, 0o666) // a pipe or a device must stay one
	}
	writing.RLock()
	defer writing.RUnlock()
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	staged, err := stage(path, data)
	if err != nil {
		return err
	}
	if err := os.Rename(staged, path); err != nil {
		_ = os.Remove(staged)
		return failure("write", path, err)
	}
	return nil
}

// Exists reports whether anything, even a broken link, has the path.
func Exists(path string) bool {
	_, err := os.Lstat(path)
	return !errors.Is(err, fs.ErrNotExist)
}
