package cports

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

// corners is kept from the compiler's own ideas of malloc, which would decide some of the answers.
var corners = []string{"-fno-builtin", "testdata/libc/corners.c"}

func TestTheNewlibShimDoesAsEachLibraryDoes(t *testing.T) {
	m := generate(t, "small.yaml")
	shim := []string{"-DSHIM", m.file("newlib/mm_malloc.c"), m.build(t, armGCC, cortexM3, []string{"-c", m.file("c/mm.c")})}
	for library, specs := range map[string][]string{"newlib": nil, "newlib-nano": {"--specs=nano.specs"}} {
		t.Run(library, func(t *testing.T) {
			own := passOnCortexM3(t, m.build(t, armGCC, cortexM3, cortexStartUp, specs, corners))
			assert.Equal(t, own, passOnCortexM3(t, m.build(t, armGCC, cortexM3, cortexStartUp, specs, corners, shim)))
		})
	}
}

func TestThePicolibcShimDoesAsTheLibraryDoes(t *testing.T) {
	m := generate(t, "small.yaml")
	target := []string{
		"-march=rv32imac", "-mabi=ilp32", "--specs=picolibc.specs", "--oslib=semihost", "--crt0=semihost",
		"-Wl,--defsym=__flash=0x80000000,--defsym=__flash_size=1M,--defsym=__ram=0x80100000,--defsym=__ram_size=1M",
	}
	answers := func(more ...string) string {
		firmware := m.build(t, "riscv64-unknown-elf-gcc", target, corners, more)
		return passInQEMU(t, "qemu-system-riscv32", firmware, "-M", "virt", "-bios", "none")
	}
	// With sbrk wrapped away, a call that reaches picolibc's own heap does not link.
	assert.Equal(t, answers(), answers("-DSHIM", "-Wl,--wrap=sbrk", m.file("picolibc/mm_malloc.c"), m.file("c/mm.c")))
}
