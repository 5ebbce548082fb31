// The part of the board that looks at every instruction and every access.
// It is C because a call into Go for each would be ten times slower.

#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <unicorn/unicorn.h>

enum {
	BANKS = 8,
	BANK_SHIFT = 25,
	FIRST_SDRAM = 4,
	PAGE_SHIFT = 10,
	PAGES = BANKS << (BANK_SHIFT - PAGE_SHIFT),
};

// Why the core stopped.
enum stop {
	STOP_NONE, // Unicorn stopped by itself
	STOP_DUE,  // before an instruction: stop_at, or an interrupt to take
	STOP_BREAK,
	STOP_IDLE,      // after a wait for an interrupt
	STOP_EXCEPTION, // detail is QEMU's number for it
	STOP_UNALIGNED, // from here on, detail is an address
	STOP_FLASH_WRITE,
	STOP_SDRAM_NOT_READY,
	STOP_NO_MEMORY,
};

struct bank {
	uint8_t *bytes;
	uint32_t size;
	bool writable;
};

// What a snapshot keeps, beside registers and memory.
struct progress {
	uint64_t instructions;
	uint64_t masked_since, longest_masked;
	uint32_t masked_at; // the instruction that began the present masked run, or 0 for an exception
	uint32_t low_base;  // what the MMU shows in the first megabyte
	uint32_t pc;        // of the last instruction begun
	uint32_t word;      // that instruction, or 0 in Thumb state
	uint32_t stored_at; // its last store, or 1 if none
	bool unsettled;     // it may have changed the CPSR or the MMU, or stored the PC
	bool masked, irq, sdram_ready;
};

struct core {
	uc_engine *uc;
	uintptr_t board; // a cgo.Handle
	struct bank banks[BANKS];
	struct progress now;

	uint64_t stop_at;  // a count of instructions
	uint32_t break_at; // 1 for none
	uint32_t timed_from, timed_size; // if not empty, only the masked runs that begin in this code are timed
	bool tracing;
	enum stop stop;
	uint32_t detail, next_pc;

	uint32_t dirty_count; // pages written since the last snapshot or restore
	uint32_t dirty[PAGES];
	bool is_dirty[PAGES];
};

uc_err core_open(struct core *c);
uc_err core_map_device(struct core *c, uint32_t base, uint32_t size, uintptr_t device);
void core_settle(struct core *c);
void core_read_mask(struct core *c);
void core_mark(struct core *c, uint32_t address);
uint32_t core_get(struct core *c, int reg);
void core_set(struct core *c, int reg, uint32_t value);
