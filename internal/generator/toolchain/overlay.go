package toolchain

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/disk"
)

// overlay returns a TinyGo root that is t's own with files laid over it. TinyGo has no other way to add a chip.
//
// The root is made of links where it can be. It is kept in the user's cache, because TinyGo's own
// caches depend on its path. Its name is a hash of what it holds, which includes the release,
// since an upgrade puts other files in the same place.
func (t *TinyGo) overlay(files map[string][]byte) (string, error) {
	if !t.Complete {
		if err := t.makeUpForModule(files); err != nil {
			return "", err
		}
	}

	if len(files) == 0 {
		return t.Root, nil
	}

	hash := sha256.New()
	fmt.Fprintf(hash, "%q%q", t.Root, t.Version)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		fmt.Fprintf(hash, "%q%q", name, files[name])
	}
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	root := filepath.Join(cache, "mmgen", fmt.Sprintf("tinygo-%x", hash.Sum(nil)[:12]))
	if disk.Exists(root) {
		return root, nil
	}

	// Made aside and renamed, so that a root that exists is whole.
	if err := os.MkdirAll(filepath.Dir(root), 0o777); err != nil {
		return "", err
	}
	aside, err := os.MkdirTemp(filepath.Dir(root), "partial-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(aside)
	if err := merge(aside, t.Root, files, systemLinks); err != nil {
		return "", err
	}
	if err := os.Rename(aside, root); err != nil && !disk.Exists(root) { // else another build was first
		return "", err
	}
	return root, nil
}

// featureOff finds what a target's list of LLVM features turns off. They are off by default
// on RISC-V, and an LLVM older than the release's warns of each that it does not know.
var featureOff = regexp.MustCompile(`,-[\w-]+`)

// makeUpForModule adds what lets a TinyGo built from its Go module do without the
// parts that the module leaves out.
func (t *TinyGo) makeUpForModule(files map[string][]byte) error {
	files["src/net/.keep"] = nil

	const riscvQEMU = "targets/riscv-qemu.json"
	for _, name := range []string{"targets/cortex-m.json", "targets/riscv.json", riscvQEMU} {
		text, err := os.ReadFile(filepath.Join(t.Root, name))
		if err != nil {
			return err
		}
		files[name] = text
	}
	files[riscvQEMU] = featureOff.ReplaceAll(files[riscvQEMU], nil)

	// A target cannot unset what it inherits, so these go at the source.
	for name, text := range files {
		if !strings.HasPrefix(name, "targets/") || !strings.HasSuffix(name, ".json") {
			continue
		}
		var target map[string]json.RawMessage
		if err := json.Unmarshal(text, &target); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		delete(target, "libc")
		delete(target, "rtlib")
		delete(target, "automatic-stack-size") // TinyGo cannot analyse GCC's libraries
		text, err := json.Marshal(target)
		if err != nil {
			return err
		}
		files[name] = text
	}
	return nil
}

// links are the two ways to show a file in a second place without copying it.
type links struct{ symbolic, hard func(from, to string) error }

var systemLinks = links{os.Symlink, os.Link}

// merge fills the folder dir with files, and with whatever else base holds.
func merge(dir, base string, files map[string][]byte, l links) error {
	for name, text := range files {
		file := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
			return err
		}
		if err := os.WriteFile(file, text, 0o666); err != nil {
			return err
		}
	}
	return l.mirror(dir, base, ".")
}

// mirror makes a file or folder of base appear under dir, but leaves the files that are there.
// Windows allows symbolic links only to some users, and hard links only within a drive, so the last resort is a copy.
func (l links) mirror(dir, base, name string) error {
	from, to := filepath.Join(base, name), filepath.Join(dir, name)
	info, err := os.Stat(from)
	switch {
	case errors.Is(err, fs.ErrNotExist): // a link that leads nowhere
		return nil
	case err != nil:
		return err
	case !info.IsDir():
		if disk.Exists(to) || l.symbolic(from, to) == nil || l.hard(from, to) == nil {
			return nil
		}
		return copyFile(from, to, info.Mode())
	}
	inSource := strings.HasPrefix(name+"/", "src/") // TinyGo would take a link to a folder there for a file.
	if !inSource && !disk.Exists(to) && l.symbolic(from, to) == nil {
		return nil
	}
	entries, err := os.ReadDir(from)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(to, 0o777); err != nil {
		return err
	}
	for _, entry := range entries {
		if err := l.mirror(dir, base, path.Join(name, entry.Name())); err != nil {
			return err
		}
	}
	return nil
}

// copyFile makes the copy writable, or Windows would not let the cache be cleared.
func copyFile(from, to string, mode fs.FileMode) error {
	text, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	return os.WriteFile(to, text, mode.Perm()|0o200)
}

// readAll returns the files under a folder of tree, by their paths from it.
func readAll(tree fs.FS, folder string) (map[string][]byte, error) {
	files := make(map[string][]byte)
	if tree == nil {
		return files, nil
	}
	return files, fs.WalkDir(tree, folder, func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[strings.TrimPrefix(name, folder+"/")], err = fs.ReadFile(tree, name)
		}
		return err
	})
}
