#include <string.h>

#include "_cgo_export.h"

enum {
	CPSR_I = 1 << 7,
	MEGABYTE = 1 << 20,
	BANK_MASK = (1 << BANK_SHIFT) - 1,
	NO_STORE = 1,
};

uint32_t core_get(struct core *c, int reg)
{
	uint32_t value = 0;
	uc_reg_read(c->uc, reg, &value);
	return value;
}

void core_set(struct core *c, int reg, uint32_t value)
{
	uc_reg_write(c->uc, reg, &value);
}

static void stop(struct core *c, enum stop why, uint32_t detail)
{
	if (c->stop == STOP_NONE) {
		c->stop = why;
		c->detail = detail;
	}
	uc_emu_stop(c->uc);
}

static uint32_t physical(struct core *c, uint32_t address)
{
	return address < MEGABYTE ? address + c->now.low_base : address;
}

// Returns the memory at a physical address, or stops the core if it may not be used.
static uint8_t *reach(struct core *c, uint32_t address)
{
	uint32_t index = address >> BANK_SHIFT;
	if (index >= BANKS || (address & BANK_MASK) >= c->banks[index].size) {
		stop(c, STOP_NO_MEMORY, address);
		return NULL;
	}
	if (index >= FIRST_SDRAM && !c->now.sdram_ready) {
		stop(c, STOP_SDRAM_NOT_READY, address);
		return NULL;
	}
	return c->banks[index].bytes + (address & BANK_MASK);
}

void core_mark(struct core *c, uint32_t address)
{
	uint32_t page = address >> PAGE_SHIFT;
	if (!c->is_dirty[page]) {
		c->is_dirty[page] = true;
		c->dirty[c->dirty_count++] = page;
	}
}

// MSR to the CPSR, a data operation with S that writes the PC, or LDM with the PC and ^.
static bool writes_cpsr(uint32_t word)
{
	return (word & 0x0df0f000) == 0x0120f000 || (word & 0x0c10f000) == 0x0010f000 ||
	       (word & 0x0e508000) == 0x08508000;
}

static bool writes_cp15(uint32_t word)
{
	return (word & 0x0f100f10) == 0x0e000f10;
}

// An unconditional mcr p15, 0, Rd, c7, c0, 4. Unicorn's core takes it for a no-op.
static bool waits(uint32_t word)
{
	return (word & 0xffff0fff) == 0xee070f90;
}

// STR of the PC, or STM with it.
static bool stores_pc(uint32_t word)
{
	return (word & 0x0c50f000) == 0x0400f000 || (word & 0x0e108000) == 0x08008000;
}

void core_read_mask(struct core *c)
{
	bool masked = core_get(c, UC_ARM_REG_CPSR) & CPSR_I;
	uint64_t run = c->now.instructions - c->now.masked_since;
	bool timed = c->timed_size == 0 || c->now.masked_at - c->timed_from < c->timed_size;
	if (masked && !c->now.masked) {
		c->now.masked_since = c->now.instructions;
		c->now.masked_at = writes_cpsr(c->now.word) ? c->now.pc : 0;
	}
	if (!masked && c->now.masked && timed && run > c->now.longest_masked)
		c->now.longest_masked = run;
	c->now.masked = masked;
}

static uint32_t cp15(struct core *c, uint32_t crn)
{
	uc_arm_cp_reg reg = {.cp = 15, .crn = crn};
	uc_reg_read(c->uc, UC_ARM_REG_CP_REG, &reg);
	return reg.val;
}

// The checks take every address for itself, but for a section that moves the vectors.
static void read_mmu(struct core *c)
{
	uint32_t entry = 0;
	const uint8_t *table;
	if ((cp15(c, 1) & 1) && (table = reach(c, cp15(c, 2) & ~0x3fff)))
		memcpy(&entry, table, sizeof entry);
	c->now.low_base = entry & -MEGABYTE;
}

// Catches up with what the last instruction did.
void core_settle(struct core *c)
{
	uint32_t word = c->now.word, value;
	uint8_t *stored;
	if (!c->now.unsettled)
		return;
	c->now.unsettled = false;
	if (writes_cpsr(word)) {
		core_read_mask(c);
	} else if (writes_cp15(word)) {
		read_mmu(c);
	} else if (c->now.stored_at != NO_STORE && (stored = reach(c, c->now.stored_at))) {
		// An ARM920T stores the instruction's address plus 12, Unicorn plus 8.
		value = c->now.pc + 12;
		memcpy(stored, &value, sizeof value);
	}
}

static bool due(struct core *c)
{
	return c->now.instructions >= c->stop_at || (c->now.irq && !c->now.masked);
}

static void before_instruction(uc_engine *uc, uint64_t address, uint32_t size, void *data)
{
	struct core *c = data;
	const uint8_t *code;
	uint32_t word = 0;
	if (c->stop != STOP_NONE)
		return;
	c->next_pc = address;
	if (c->now.unsettled) {
		core_settle(c);
		if (waits(c->now.word))
			return stop(c, STOP_IDLE, 0);
	}
	if (address == c->break_at)
		return stop(c, STOP_BREAK, 0);
	if (c->tracing && !due(c))
		boardInstruction(c->board, address);
	if (due(c))
		return stop(c, STOP_DUE, 0);
	if (!(code = reach(c, physical(c, address))))
		return;
	if (size == sizeof word)
		memcpy(&word, code, sizeof word);
	c->now.instructions++;
	c->now.pc = address;
	c->now.word = word;
	c->now.stored_at = NO_STORE;
	c->now.unsettled = writes_cpsr(word) || writes_cp15(word) || stores_pc(word);
}

static void before_access(uc_engine *uc, uc_mem_type type, uint64_t address, int size, int64_t value, void *data)
{
	struct core *c = data;
	if (address & (size - 1))
		return stop(c, STOP_UNALIGNED, address);
	address = physical(c, address);
	if (address >> BANK_SHIFT >= BANKS || !reach(c, address) || type != UC_MEM_WRITE)
		return;
	core_mark(c, address);
	c->now.stored_at = address;
	if (!c->banks[address >> BANK_SHIFT].writable)
		stop(c, STOP_FLASH_WRITE, address);
}

static bool on_unmapped(uc_engine *uc, uc_mem_type type, uint64_t address, int size, int64_t value, void *data)
{
	stop(data, STOP_NO_MEMORY, address);
	return false;
}

static void on_exception(uc_engine *uc, uint32_t number, void *data)
{
	stop(data, STOP_EXCEPTION, number);
}

uc_err core_open(struct core *c)
{
	uc_hook hook;
	uc_err err = uc_open(UC_ARCH_ARM, UC_MODE_ARM, &c->uc);
	// Unicorn's one ARMv4T core: it refuses what later architectures added.
	err = err ?: uc_ctl_set_cpu_model(c->uc, UC_CPU_ARM_TI925T);
	err = err ?: uc_ctl_exits_enable(c->uc); // with none listed, so that no address ends a run
	err = err ?: uc_hook_add(c->uc, &hook, UC_HOOK_CODE, before_instruction, c, 1, 0);
	err = err ?: uc_hook_add(c->uc, &hook, UC_HOOK_MEM_READ | UC_HOOK_MEM_WRITE, before_access, c, 1, 0);
	err = err ?: uc_hook_add(c->uc, &hook, UC_HOOK_MEM_UNMAPPED, on_unmapped, c, 1, 0);
	return err ?: uc_hook_add(c->uc, &hook, UC_HOOK_INTR, on_exception, c, 1, 0);
}

static uint64_t read_device(uc_engine *uc, uint64_t offset, unsigned size, void *device)
{
	return boardRead((uintptr_t)device, offset);
}

static void write_device(uc_engine *uc, uint64_t offset, unsigned size, uint64_t value, void *device)
{
	boardWrite((uintptr_t)device, offset, value);
}

uc_err core_map_device(struct core *c, uint32_t base, uint32_t size, uintptr_t device)
{
	return uc_mmio_map(c->uc, base, size, read_device, (void *)device, write_device, (void *)device);
}
