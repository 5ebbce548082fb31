package toolchain

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/disk"
)

// Overlay returns a TinyGo root that is t's own with the files of extra, which may
// be nil, laid over it. TinyGo has no other way to add a chip.
//
// The root is made of links, and is kept in the user's cache under a hash of what
// it holds, because TinyGo's own caches depend on its path.
func (t *TinyGo) Overlay(extra fs.FS) (string, error) {
	files, err := readAll(extra, ".")
	if err != nil {
		return "", err
	}
	return t.overlay(files)
}

func (t *TinyGo) overlay(files map[string][]byte) (string, error) {
	if !t.Complete {
		if err := t.makeUpForModule(files); err != nil {
			return "", err
		}
	}

	hash := sha256.New()
	fmt.Fprintf(hash, "%q", t.Root)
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
	if err := merge(aside, t.Root, files); err != nil {
		return "", err
	}
	if err := os.Rename(aside, root); err != nil && !disk.Exists(root) { // else another build was first
		return "", err
	}
	return root, nil
}

// An edit replaces a piece of one of TinyGo's files.
type edit struct{ file, from, to string }

// edit adds edited copies of t's files to those of an overlay.
func (t *TinyGo) edit(files map[string][]byte, edits []edit) (err error) {
	for _, r := range edits {
		path, text := filepath.Join(t.Root, r.file), files[r.file]
		if text == nil {
			if text, err = os.ReadFile(path); err != nil {
				return err
			}
		}
		if !bytes.Contains(text, []byte(r.from)) {
			return fmt.Errorf("%s is not that of TinyGo %s; %s", path, TinyGoVersion, installTinyGo)
		}
		files[r.file] = bytes.Replace(text, []byte(r.from), []byte(r.to), 1)
	}
	return nil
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

// merge fills the folder dir with files, and with links to whatever else base holds.
func merge(dir, base string, files map[string][]byte) error {
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
		if err := os.WriteFile(path, text, 0o666); err != nil {
			return err
		}
	}
	return fs.WalkDir(os.DirFS(base), ".", func(name string, entry fs.DirEntry, err error) error {
		path := filepath.Join(dir, name)
		switch {
		case err != nil || disk.Exists(path):
			return err
		case entry.IsDir() && strings.HasPrefix(name+"/", "src/"):
			return os.Mkdir(path, 0o777) // TinyGo would take a link here for a file
		}
		if err := os.Symlink(filepath.Join(base, name), path); err != nil || !entry.IsDir() {
			return err
		}
		return fs.SkipDir
	})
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
