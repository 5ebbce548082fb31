# `make test` sets up what it needs and runs every check. Tools are built into bin/.

export PATH := $(CURDIR)/bin:$(PATH)

# Compilers and tests otherwise spend about a quarter of their time collecting.
export GOGC := 400

LLVM := 19
FIRMWARE_PACKAGES := g++ llvm-$(LLVM)-dev libclang-$(LLVM)-dev clang-$(LLVM) lld-$(LLVM) \
	gcc-arm-none-eabi libnewlib-arm-none-eabi libunicorn-dev
TEST_PACKAGES := qemu-system-arm qemu-user chromium cmake sqlite3 lua5.4 \
	libstdc++-arm-none-eabi-newlib qemu-system-misc gcc-riscv64-unknown-elf picolibc-riscv64-unknown-elf \
	picolibc-arm-none-eabi clang cppcheck gcc-avr avr-libc simavr gdb-multiarch

SPECS = $(shell find examples -name mmgen.yaml 2>/dev/null | sort)

.PHONY: test quick unit lint stale generate tools firmware-tools firmware-packages clean bin/mmgen bin/mmgen-board

# Two installs at once would fight over apt's lock.
.NOTPARALLEL:

test: tools stale lint unit

# The race detector is for the packages whose own goroutines share a manager. testgen runs a suite under it too.
unit: tools
	MMGEN_REQUIRE_TOOLS=1 go test -vet=off -timeout 30m ./...
	go test -vet=off -race -short ./examples/...
	MMGEN_REQUIRE_TOOLS=1 go test -C tools -timeout 30m ./...

# For the edit loop: no emulator, no linter and no race detector.
QUICK = ./spec ./gen ./testgen ./templates/... ./examples/hello/... ./internal/proof/drawnspecs \
	$(shell go list ./internal/generator/... | grep -Ev '/(measure|toolchain)$$')

quick:
	go build ./...
	go test -short $(QUICK)

lint: bin/golangci-lint firmware-packages
	go build ./...
	bin/golangci-lint run
	go build -C tools ./...
	cd tools && ../bin/golangci-lint run

# Only some of the examples' generated files are committed. This writes them all, and fails if that changes a committed one.
stale: bin/mmgen
	@before=$$(git diff examples; git status --short examples); $(MAKE) --no-print-directory generate; \
	test "$$before" = "$$(git diff examples; git status --short examples)" || { git status --short examples; echo "these were stale; commit them"; exit 1; }

generate: bin/mmgen
	@set -e; for spec in $(SPECS); do bin/mmgen generate $$spec; done

# One static pool on QEMU's Cortex-M3.
.PHONY: onepool

onepool: firmware-tools
	@tools/install-packages qemu-system-arm
	bin/mmgen generate examples/onepool/mem
	bin/mmgen build --spec examples/onepool/mem --board cortex-m-qemu --opt z -o build/onepool.elf ./examples/onepool
	bin/mmgen run build/onepool.elf

# Each takes an example from its spec to an S3C2800 image, and boots that on the board model.
.PHONY: firmware irq pipeline regions c-firmware tuning

firmware: firmware-tools
	bin/mmgen generate examples/paper/reclaiming
	bin/mmgen generate examples/paper/plain
	bin/mmgen build --spec examples/paper/reclaiming -o build/paper.bin ./examples/paper
	bin/mmgen run --spec examples/paper/reclaiming build/paper.bin

irq: firmware-tools
	bin/mmgen generate examples/irq/mem
	bin/mmgen build --spec examples/irq/mem -o build/irq.elf ./examples/irq
	bin/mmgen run build/irq.elf

pipeline: firmware-tools
	@tools/install-packages qemu-system-arm
	bin/mmgen generate examples/pipeline/mem
	bin/mmgen build --spec examples/pipeline/mem --variant lite --board cortex-m-qemu -o build/lite.elf ./examples/pipeline
	bin/mmgen run build/lite.elf
	bin/mmgen build --spec examples/pipeline/mem --variant pro -o build/pro.elf ./examples/pipeline
	bin/mmgen run build/pro.elf

# The experiment, with its heap split between SRAM and SDRAM.
regions: firmware-tools
	bin/mmgen generate examples/paper/reclaiming
	bin/mmgen generate examples/paper/plain
	bin/mmgen build --spec examples/paper/reclaiming --variant split -o build/split.elf ./examples/paper
	bin/mmgen run --timeout 10m build/split.elf

c-firmware: firmware-tools
	$(MAKE) -C examples/c-firmware --always-make run

# From a console capture of the experiment to a report and a tuned spec, in build/tuning.
tuning: firmware-tools
	examples/paper/tune.sh build/tuning

.PHONY: picture

picture: tuning
	@tools/install-packages chromium
	tools/picture build/tuning/report.html docs/report.png

# `make bench` prints the tables of docs/performance.md with their targets, and `make baseline`
# rewrites the counts that the tests allow. `make performance` rewrites both.
.PHONY: bench performance baseline interrupts

bench: firmware-tools
	go run ./internal/proof/bench

performance: firmware-tools
	go run ./internal/proof/bench --write

baseline interrupts: firmware-tools
	go run ./internal/proof/bench $@

# The long set of drawn specs; `make specs SEED=1001` draws others.
SEED := 1
.PHONY: specs

specs: firmware-tools
	MMGEN_REQUIRE_TOOLS=1 go test ./internal/proof/drawnspecs -timeout 0 -specs 50 -seed $(SEED)

# The linter compiles while the packages download.
tools:
	@$(MAKE) --no-print-directory bin/golangci-lint & linter=$$!; \
	tools/install-packages $(FIRMWARE_PACKAGES) $(TEST_PACKAGES) && $(MAKE) --no-print-directory firmware-tools; \
	status=$$?; wait $$linter && exit $$status

firmware-tools: bin/mmgen bin/mmgen-board bin/tinygo

firmware-packages:
	@tools/install-packages $(FIRMWARE_PACKAGES)

bin/mmgen:
	go build -o $@ ./cmd/mmgen

bin/mmgen-board: | firmware-packages
	go build -C tools -o ../$@ ./cmd/mmgen-board

# Without -trimpath, TinyGo finds its own sources in the module cache.
bin/tinygo: tools/go.mod | firmware-packages
	go build -C tools -trimpath=false -tags llvm$(LLVM) -o ../$@ github.com/tinygo-org/tinygo
	@touch $@

# The linter has a module file of its own, or it would upgrade TinyGo's dependencies.
bin/golangci-lint: tools/lint.mod
	go build -C tools -modfile=lint.mod -o ../$@ github.com/golangci/golangci-lint/v2/cmd/golangci-lint
	@touch $@

clean:
	rm -rf bin build

# Longer runs of what `make test` samples; docs/proofs.md describes them.
.PHONY: mutation explore soak boards scenes noalloc bounds ports cmatch

cmatch: tools
	MMGEN_REQUIRE_TOOLS=1 go test -timeout 0 ./internal/proof/cmatch -specs 50

ports: tools
	MMGEN_REQUIRE_TOOLS=1 go test -timeout 0 ./internal/proof/cports -rounds 20000

bounds: firmware-tools
	MMGEN_REQUIRE_TOOLS=1 go test -timeout 0 ./internal/proof/boundscheck -long
	MMGEN_REQUIRE_TOOLS=1 go test -timeout 0 ./internal/proof/drawnspecs -run Bound -specs 20

scenes:
	go test -timeout 0 ./internal/proof/scenes -long

noalloc: firmware-tools
	MMGEN_REQUIRE_TOOLS=1 go test -timeout 0 ./internal/proof/noalloc -long

boards: tools
	MMGEN_REQUIRE_TOOLS=1 go test -timeout 0 ./internal/generator/toolchain -long

mutation:
	go run ./internal/proof/mutation/mutate -least 95

explore:
	go test -v -timeout 0 ./internal/proof/explore -long

soak:
	go test -v -timeout 0 ./internal/proof/soak -calls 100000000
