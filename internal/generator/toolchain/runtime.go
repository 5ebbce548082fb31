package toolchain

import (
	"bytes"
	"embed"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
)

// This file has all that a build changes in TinyGo's own runtime. The changes go into an overlay.

// The folder _nogc replaces the parts of the runtime that allocate in order to compare errors. With it,
// == and errors.Is link without a garbage collector. The folder _riscv lets riscv-qemu do without one.
//
//go:embed all:_nogc all:_riscv
var runtimeFiles embed.FS

// An edit replaces a piece of one of TinyGo's files.
type edit struct{ file, from, to string }

// forNoGC renames the functions that _nogc replaces.
var forNoGC = []edit{
	{"src/runtime/interface.go", "func interfaceEqual(", "func allocatingInterfaceEqual("},
	{"src/internal/reflectlite/type.go", "func (t *RawType) String(", "func (t *RawType) allocatingString("},
	{"src/internal/reflectlite/type.go", "func (e *TypeError) Error(", "func (e *TypeError) allocatingError("},
}

// forPanicsWithoutGC is for TinyGo 0.42, which allocates an error for recover to return after a panic of
// the runtime's. Then no program that has a defer would link. One variable serves in place of that.
var forPanicsWithoutGC = []edit{
	{"src/runtime/panic.go", "frame.PanicValue = plainError(msg)", "lastPanic = plainError(msg); frame.PanicValue = &lastPanic"},
	{"src/runtime/error.go", "type plainError string", "type plainError string; var lastPanic plainError"},
}

const (
	riscvRuntime = "src/runtime/runtime_tinygoriscv_qemu.go"
	onTimer      = "case riscv.MachineTimerInterrupt:\n"
	onWaking     = "\tsleepingCore = 0xff\n"
	stopTimer    = "aclintMTIMECMP[hartID].Set(1<<64 - 1)\n"
)

// forCores keeps riscv-qemu from hanging when several cores call time.Sleep. In TinyGo's
// runtime one core can set the timer of another that has just woken, and nothing clears the
// interrupt that follows. So the handler always clears it, and so does the woken core.
var forCores = []edit{
	{riscvRuntime, onTimer, onTimer + stopTimer},
	{riscvRuntime, onWaking, onWaking + stopTimer},
}

// mendRuntime adds the changes that a build needs to the files of its overlay.
func (t *TinyGo) mendRuntime(files map[string][]byte, b board, o Options) error {
	if t.isLater() {
		return nil
	}
	var folders []string
	var edits []edit
	if o.GC == "none" {
		folders, edits = append(folders, "_nogc"), append(edits, forNoGC...)
	}
	if o.GC == "none" && t.compareRelease("0.42") == 0 {
		edits = append(edits, forPanicsWithoutGC...)
	}
	if b.isRISCV() && t.compareRelease("0.41") == 0 { // TinyGo 0.42 has the same of its own.
		folders = append(folders, "_riscv")
	}
	if b.isRISCV() && o.Scheduler == "cores" {
		edits = append(edits, forCores...)
	}
	for _, folder := range folders {
		ours, err := readAll(runtimeFiles, folder)
		if err != nil {
			return err
		}
		maps.Copy(files, ours)
	}
	return t.edit(files, edits)
}

// edit adds edited copies of t's files to those of an overlay.
func (t *TinyGo) edit(files map[string][]byte, edits []edit) (err error) {
	for _, e := range edits {
		text := files[e.file]
		if text == nil {
			if text, err = fs.ReadFile(os.DirFS(t.Root), e.file); err != nil {
				return err
			}
		}
		text = bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")) // as a checkout on Windows may have them
		if !bytes.Contains(text, []byte(e.from)) {
			return fmt.Errorf("%s is not that of TinyGo %s; %s", filepath.Join(t.Root, e.file), TinyGoReleases, installTinyGo)
		}
		files[e.file] = bytes.Replace(text, []byte(e.from), []byte(e.to), 1)
	}
	return nil
}
