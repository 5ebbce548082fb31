# `make run` builds the firmware and boots it in the emulator.
# `make soak` does so for many seeds, each with another timer period.

MMGEN ?= mmgen
BUILD ?= build
SEEDS ?= 40

CC := arm-none-eabi-gcc
CFLAGS := -mcpu=arm920t -std=c99 -O2 -g -Wall -Wextra -pedantic -Werror -Imem
SOURCES := start.S board.c kernel.c hooks.c ledger.c worker.c main.c

$(BUILD)/firmware.elf: $(SOURCES) $(wildcard *.h) firmware.ld $(BUILD)/libmem.a
	$(CC) $(CFLAGS) $(DEFINES) -nostartfiles -Wl,--gc-sections -Lmem -Tfirmware.ld -o $@ $(SOURCES) $(BUILD)/libmem.a

$(BUILD)/libmem.a: mem/mmgen.yaml
	mkdir -p $(BUILD)
	$(MMGEN) generate $<
	$(MMGEN) build --lib --spec $< -o $@

run: $(BUILD)/firmware.elf
	$(MMGEN) run --timeout 10m $<

soak: $(BUILD)/libmem.a
	@set -e; for seed in $$(seq $(SEEDS)); do \
		defines="-DSEED=$$seed -DKERNEL_TICKS_A_MS=$$((4 + seed % 37))"; echo $$defines; \
		$(MAKE) --silent --what-if main.c DEFINES="$$defines" run; \
	done; rm $(BUILD)/firmware.elf

.PHONY: run soak
