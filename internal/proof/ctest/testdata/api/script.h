/* Hooks for a single thread, through which a test plays the kernel and all other threads. */
#ifndef SCRIPT_H
#define SCRIPT_H

#include <stdint.h>

#include "cortex.h"
#include "mm.h"

extern struct script {
    mm_task running;
    uint32_t now;
    void (*before_sleep)(void); /* happens once, before the sleep takes hold */
    unsigned sleeps;
} script;

/* Starts the manager afresh, and returns a new task that is the running one. */
mm_task begin(void);
mm_task new_task(void);

/* Runs f, and kills it as it lets go of the lock for the nth time or goes to sleep.
   Returns false if f ended, or slept, first. */
bool killed_at(unsigned n, void (*f)(void));

#ifndef STATIC
mm_heap_statistics heap(void);
void expect_whole_heap(void);
#endif

/* The section .sram2, which main fills with junk. */
extern char sram2_start[], sram2_end[];
#define IN_SRAM2(data) ((uintptr_t)(data) >= (uintptr_t)sram2_start && (uintptr_t)(data) < (uintptr_t)sram2_end)

#define OK(call) EXPECT((call) == MM_OK)

void test_take(void);
void test_static(void);
void test_slabs(void);
void test_handles(void);
void test_pointers(void);
void test_waits(void);
void test_options(void);

#endif
