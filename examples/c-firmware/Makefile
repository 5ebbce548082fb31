# `make run` builds the firmware and boots it in the emulator.
# `make soak` does so for many seeds, each with another timer period.
# `make backtrace` has gdb stop inside mm_malloc.

MMGEN ?= mmgen
GDB ?= gdb-multiarch
BUILD ?= build
SEEDS ?= 40

CC := arm-none-eabi-gcc
CFLAGS := -mcpu=arm920t -std=c99 -O2 -g -Wall -Wextra -pedantic -Werror -ffunction-sections -Imem
SOURCES := start.S board.c kernel.c hooks.c ledger.c worker.c main.c

$(BUILD)/firmware.elf: $(SOURCES) $(wildcard *.h) firmware.ld $(BUILD)/mm.o
	$(CC) $(CFLAGS) $(DEFINES) -nostartfiles -Wl,--gc-sections -Lmem -Tfirmware.ld -o $@ $(SOURCES) $(BUILD)/mm.o

$(BUILD)/mm.o: mem/mmgen.yaml
	mkdir -p $(BUILD)
	$(MMGEN) generate $<
	$(CC) $(CFLAGS) -c -o $@ mem/c/mm.c

run: $(BUILD)/firmware.elf
	$(MMGEN) run --timeout 10m $<

soak: $(BUILD)/mm.o
	@set -e; for seed in $$(seq $(SEEDS)); do \
		defines="-DSEED=$$seed -DKERNEL_TICKS_A_MS=$$((4 + seed % 37))"; echo $$defines; \
		$(MAKE) --silent --what-if main.c DEFINES="$$defines" run; \
	done; rm $(BUILD)/firmware.elf

# The board model has no stub for gdb. QEMU has, and its bare ARMv4T with RAM alone gets as far as the timer.
backtrace: $(BUILD)/firmware.elf
	$(GDB) -nx -batch $< \
		-ex 'target remote | qemu-system-arm -M none -cpu ti925t -m 512 -display none -device loader,file=$<,cpu-num=0 -S -gdb stdio' \
		-ex 'break mm_malloc' -ex continue -ex 'break mm_hook_unlock' -ex continue -ex backtrace -ex kill -ex quit

.PHONY: run soak backtrace
