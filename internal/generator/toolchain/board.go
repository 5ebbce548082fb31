package toolchain

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A board is what mmgen needs to know of one of TinyGo's targets, with all that it inherits.
type board struct {
	LLVMTarget string `json:"llvm-target"`
	Scheduler  string `json:"scheduler"`
	StackSize  int    `json:"default-stack-size"`
}

// moduleBoards are the boards whose files TinyGo's Go module has. Those of
// every real chip are generated when a release is made.
var moduleBoards = []string{"cortex-m-qemu", "riscv-qemu"}

// mostAncestors ends a loop of targets that inherit from each other.
const mostAncestors = 16

// findBoard reads a board by TinyGo's name for it, or from a .json file, which is looked for in dir.
// It refuses one that t cannot build, since TinyGo would say so only after hundreds of lines.
func (t *TinyGo) findBoard(name, dir string) (board, error) {
	var b board
	err := t.readBoard(&b, name, dir, 0)
	return b, err
}

// readBoard lays a target over those that it inherits.
func (t *TinyGo) readBoard(b *board, name, dir string, depth int) error {
	path, own := filepath.Join(t.Root, "targets", strings.ToLower(name)+".json"), strings.HasSuffix(name, ".json")
	if own {
		if path = name; !filepath.IsAbs(name) {
			path = filepath.Join(dir, name)
		}
	}
	text, err := os.ReadFile(path)
	switch {
	case errors.Is(err, fs.ErrNotExist) && !own:
		return fmt.Errorf("TinyGo has no board %q; `tinygo targets` lists them", name)
	case err != nil:
		return err
	case depth > mostAncestors:
		return fmt.Errorf("%s inherits from itself", path)
	case !own && !t.Complete && !inModule(strings.ToLower(name), depth):
		return fmt.Errorf("%s cannot build for %s: it was built from its Go module, which has no board but %s; "+
			"install the official release of TinyGo %s", t.Path, name, strings.Join(moduleBoards, " and "), TinyGoReleases)
	}
	var parents target
	if err := json.Unmarshal(text, &parents); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	for _, parent := range parents.Inherits {
		if err := t.readBoard(b, parent, dir, depth+1); err != nil {
			return err
		}
	}
	return json.Unmarshal(text, b)
}

// inModule tells whether TinyGo's Go module has all of a target. A board may also inherit from a bare core.
func inModule(name string, depth int) bool {
	core := strings.HasPrefix(name, "cortex-m") || name == "riscv32" || name == "riscv"
	return slices.Contains(moduleBoards, name) || core && depth > 0
}

func (b board) isRISCV() bool { return strings.HasPrefix(b.LLVMTarget, "riscv32") }

// lender returns the GCC whose libraries suit the board.
func (b board) lender() crossGCC {
	if b.isRISCV() {
		return riscvGCC
	}
	return armGCC("-mthumb", "-mcpu=cortex-m0") // runs on every Cortex-M
}
