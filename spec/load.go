package spec

import (
	"fmt"
	"io"
	"os"
	"path/filepath"

	"gopkg.in/yaml.v3"
)

// Load reads the spec in a file, for a package in the file's own folder. See [LoadFor].
func Load(path string) (*Spec, error) { return LoadFor(path, filepath.Dir(path)) }

// LoadFor reads the spec in a file as [Parse] does. It also reads the Go types that
// pools name, as the package in dir will see them, and for that needs the go command.
func LoadFor(path, dir string) (*Spec, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("reading the spec: %w", err)
	}
	defer f.Close()
	// One byte past the limit is enough for Parse to refuse it.
	data, err := io.ReadAll(io.LimitReader(f, maxFileBytes+1))
	if err != nil {
		return nil, fmt.Errorf("reading the spec: %w", err)
	}
	return parseFor(path, data, dir)
}

// Parse validates a spec and fills in its defaults. The error has a line for
// each mistake, in the form "name:line:column: message". It reads no Go
// source, so a pool with a type has only the size that the text gives it.
func Parse(name string, data []byte) (*Spec, error) { return parseFor(name, data, "") }

func parseFor(name string, data []byte, dir string) (*Spec, error) {
	d := newDecoder(name)
	if text, ok := d.text(data); ok {
		if root := d.document(text); root != nil {
			d.read(root, dir)
			d.readVariants(root, dir)
		}
	}
	if err := d.err(); err != nil {
		return nil, err
	}
	return d.spec, nil
}

// decoder fills a Spec and goes on after a mistake, so as to report them all.
type decoder struct {
	spec     *Spec
	mistakes []*mistake
	tooNew   *mistake        // the only one worth telling, since the other keys may have changed
	invalid  map[string]bool // key paths already refused, which no later rule may trust
	variants []entry         // of the whole file
	base     *Spec           // what a variant lies over; nil for the spec itself
}

func newDecoder(file string) *decoder {
	s := newSpec()
	s.file, s.positions = file, map[string]position{}
	return &decoder{spec: s, invalid: map[string]bool{}}
}

// read fills the spec from its keys. With an empty dir it reads no Go types.
func (d *decoder) read(root *yaml.Node, dir string) {
	d.spec.keys().decode(d, "", root)
	if d.spec.Target == targetARM920T {
		d.spec.Target = TargetS3C2800
	}
	if dir != "" {
		d.readTypes(dir)
	}
	d.resolve()
}

// written reports whether the file has the key.
func (d *decoder) written(path string) bool {
	_, ok := d.spec.positions[path]
	return ok
}

// valid reports whether none of the keys, and nothing around them, was refused.
func (d *decoder) valid(paths ...string) bool {
	for _, path := range paths {
		for ; path != ""; path = parent(path) {
			if d.invalid[path] {
				return false
			}
		}
	}
	return !d.invalid[""]
}
