package replay

import (
	"bytes"
	"context"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"

	"github.com/mmgen/mmgen/gen"
	"github.com/mmgen/mmgen/internal/generator/fold"
	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/generator/specyaml"
	"github.com/mmgen/mmgen/internal/tuning/replay/driver"
	"github.com/mmgen/mmgen/spec"
)

// sources are the packages that the replay program shares with mmgen.
//
//go:embed op/op.go driver/camera.go driver/job.go driver/manager.go driver/player.go driver/pointers.go driver/queues.go
var sources embed.FS

// adapter joins the generated package, whose tables it reads.
//
//go:embed testdata/adapter.go
var adapter []byte

// The program's module has mmgen's path, so that the sources' imports hold.
const (
	module = "github.com/mmgen/mmgen"
	goMod  = "module " + module + "\n\ngo 1.26\n"

	mainGo = `package main

import (
	"github.com/mmgen/mmgen/internal/tuning/replay/driver"
	"github.com/mmgen/mmgen/mem"
)

func main() { driver.Main(mem.Adapter{}) }
`
)

// program returns the source of the replay program for a spec.
func program(s *spec.Spec) (map[string][]byte, error) {
	l, err := layout.New(s)
	if err != nil {
		return nil, err
	}
	generated, err := gen.Files(s.WithoutTypes())
	if err != nil {
		return nil, err
	}
	folded, err := fold.Package(map[string][]byte{"adapter.go": adapter}, l.Flags())
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{"go.mod": []byte(goMod), "main.go": []byte(mainGo), "mem/adapter.go": folded["adapter.go"]}
	for name, data := range generated {
		files["mem/"+name] = data
	}
	return files, fs.WalkDir(sources, ".", func(name string, d fs.DirEntry, err error) error {
		if err == nil && !d.IsDir() {
			files["internal/tuning/replay/"+name], err = sources.ReadFile(name)
		}
		return err
	})
}

// A Workshop builds and runs replay programs in a temporary folder.
type Workshop struct {
	dir, goCommand string
	built          string // tells the program that is there from any other
}

// NewWorkshop makes the folder, which Close removes.
func NewWorkshop() (*Workshop, error) {
	goCommand, err := exec.LookPath("go")
	if err != nil {
		return nil, errors.New("a replay compiles the generated manager, and the go command is not on PATH; install Go from https://go.dev/dl")
	}
	dir, err := os.MkdirTemp("", "mmgen-replay-")
	if err != nil {
		return nil, fmt.Errorf("making a folder for the replay: %w", err)
	}
	return &Workshop{dir: dir, goCommand: goCommand}, nil
}

// Close removes the folder.
func (w *Workshop) Close() error { return os.RemoveAll(w.dir) }

func (w *Workshop) executable() string { return filepath.Join(w.dir, "replay.exe") }

// longLoad is the number of ops from which the compiler's inlining saves a search more time than it takes.
const longLoad = 1_000_000

// build compiles the replay program for a spec and a load of so many ops, unless that is the one that it compiled last.
func (w *Workshop) build(ctx context.Context, s *spec.Spec, ops int) error {
	compilerFlags := "-dwarf=false"
	if ops < longLoad {
		compilerFlags += " -l"
	}
	wanted := specyaml.Line(s) + compilerFlags
	if wanted == w.built {
		return nil
	}
	w.built = ""
	files, err := program(s)
	if err != nil {
		return err
	}
	if err := w.lay(files); err != nil {
		return fmt.Errorf("writing the replay program: %w", err)
	}
	cmd := exec.CommandContext(ctx, w.goCommand, "build", "-overlay=overlay.json", "-buildvcs=false", "-ldflags=-s -w",
		"-gcflags="+module+"/...="+compilerFlags, "-o", w.executable(), module)
	cmd.Dir = w.dir
	// The user's settings may be those of a cross build, or of a module that this is no part of.
	cmd.Env = append(cmd.Environ(), "GOOS="+runtime.GOOS, "GOARCH="+runtime.GOARCH, "GOFLAGS=-mod=mod", "GOWORK=off", "GO111MODULE=on")
	if out, err := cmd.CombinedOutput(); err != nil {
		return failure(ctx, "compiling the generated manager", err, out)
	}
	w.built = wanted
	return nil
}

// lay writes the program's files, and an overlay by which the go command sees them in a folder that is always the same.
// Its cache goes by a package's folder, so this lets it reuse what any earlier replay has compiled.
func (w *Workshop) lay(files map[string][]byte) error {
	seenAt, err := filepath.Abs("/mmgen-replay")
	if err != nil {
		return err
	}
	var overlay struct{ Replace map[string]string }
	overlay.Replace = map[string]string{}
	for name := range files {
		overlay.Replace[filepath.Join(seenAt, name)] = filepath.Join(w.dir, "program", name)
	}
	overlayText, err := json.Marshal(overlay)
	if err != nil {
		return err
	}
	outerMod := fmt.Appendf(nil, "module replay\n\ngo 1.26\n\nrequire %s v0.0.0\n\nreplace %[1]s => %q\n", module, seenAt)
	return errors.Join(
		writeTree(filepath.Join(w.dir, "program"), files),
		os.WriteFile(filepath.Join(w.dir, "overlay.json"), overlayText, 0o600),
		os.WriteFile(filepath.Join(w.dir, "go.mod"), outerMod, 0o600),
	)
}

func writeTree(dir string, files map[string][]byte) error {
	if err := os.RemoveAll(dir); err != nil {
		return err
	}
	for name, data := range files {
		name = filepath.Join(dir, filepath.FromSlash(name))
		if err := os.MkdirAll(filepath.Dir(name), 0o700); err != nil {
			return err
		}
		if err := os.WriteFile(name, data, 0o600); err != nil {
			return err
		}
	}
	return nil
}

func (w *Workshop) run(ctx context.Context, job driver.Job) (outcome driver.Outcome, err error) {
	in, err := json.Marshal(job)
	if err != nil {
		return outcome, err
	}
	var complaint bytes.Buffer
	cmd := exec.CommandContext(ctx, w.executable())
	cmd.Stdin, cmd.Stderr = bytes.NewReader(in), &complaint
	out, err := cmd.Output()
	if err != nil {
		return outcome, failure(ctx, "replaying", err, complaint.Bytes())
	}
	return outcome, json.Unmarshal(out, &outcome)
}

func failure(ctx context.Context, doing string, err error, output []byte) error {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return fmt.Errorf("%s: %w\n%s", doing, err, bytes.TrimSpace(output))
}
