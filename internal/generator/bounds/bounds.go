// Package bounds computes limits on the time and the stack of a manager's calls. It builds the
// manager with every public call in it, and has package follow find the longest paths.
package bounds

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"path"
	"regexp"

	"github.com/mmgen/mmgen/gen"
	"github.com/mmgen/mmgen/internal/generator/bounds/follow"
	"github.com/mmgen/mmgen/internal/generator/measure"
	"github.com/mmgen/mmgen/spec"
)

// Options says how the manager is compiled.
type Options struct {
	CPU string // for kernel c and target tinygo
	Opt string // the level of optimisation; default: that of `mmgen build`
}

// Manager is the manager of a spec, generated and ready to be built.
type Manager struct {
	Spec  *spec.Spec
	Files map[string][]byte // by path in its package
	notes []string
}

// managerPackage is what the manager's Go package is called here.
const managerPackage = "mem"

// Generate returns the manager of s as it can be built outside the product's module.
func Generate(s *spec.Spec) (m *Manager, err error) {
	m = &Manager{Spec: s.WithoutTypes()}
	m.Spec.Package = managerPackage
	if s.Kernel != spec.KernelC && s.Target != spec.TargetS3C2800 {
		if m.Spec, m.notes, err = measure.ForBoard(m.Spec); err != nil {
			return nil, err
		}
	}
	for _, p := range s.Pools {
		if p.Type != "" {
			m.notes = append(m.notes, "The pools were built without their types, so the typed calls are not listed.")
			break
		}
	}
	m.Files, err = gen.Files(m.Spec)
	maps.DeleteFunc(m.Files, func(name string, _ []byte) bool { return path.Ext(name) == ".go" && !layerFile.MatchString(name) })
	return m, err
}

// layerFile matches the Go files of the manager itself. The others are its tests.
var layerFile = regexp.MustCompile(`^mm_\d_\w+\.go$`)

// A publicCall is a function that the manager offers.
type publicCall struct {
	name, symbol string
	inHandler    bool // its comment says that it is safe there
}

// Compute builds m in the folder dir, and follows every public call.
func (m *Manager) Compute(ctx context.Context, dir string, o Options) (*Report, error) {
	build := m.buildGo
	if m.Spec.Kernel == spec.KernelC {
		build = m.buildC
	}
	image, calls, err := build(ctx, dir, o)
	if err != nil {
		return nil, err
	}
	r := m.newReport(image, cmp.Or(o.CPU, arm920t))
	for _, c := range calls {
		address, found := image.Code.Addresses[c.symbol]
		if !found {
			return nil, fmt.Errorf("the compiler has left out %s; this is a fault in mmgen", c.name)
		}
		limits, err := image.Call(address)
		if err == nil {
			err = r.add(c, limits)
		}
		if err != nil {
			return nil, fmt.Errorf("%s cannot be bounded: %w", c.name, err)
		}
	}
	// The longest section may be in no public call, since a timer runs one.
	return r, r.addLongestSection()
}

// InFirmware follows the sections of m as they were compiled into a program of the user's.
func (m *Manager) InFirmware(ctx context.Context, file string) (*Report, error) {
	image, err := follow.Open(ctx, file, m.Files)
	if err != nil {
		return nil, err
	}
	cpu := arm920t
	if image.Code.IsThumb() {
		cpu = "Thumb core"
	}
	r := m.newReport(image, cpu)
	return r, r.addLongestSection()
}
