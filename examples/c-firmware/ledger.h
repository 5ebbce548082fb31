/* The experiment's accounts: which bytes were written, and that each was read back. */
#ifndef LEDGER_H
#define LEDGER_H

#include <stdbool.h>

#include "mm.h"

/* An item is a buffer or a pointer whose bytes follow from a seed. */
struct item {
    uint32_t size; /* 0: no item */
    uint32_t seed;
    mm_buf buf;
    void *pointer; /* in place of buf */
};

extern struct ledger {
    uint32_t written, verified; /* bytes */
    uint32_t served, timed_out, shared, in_interrupt;
} ledger;

/* Ends the run unless ok. */
void require(bool ok, const char *what);
void require_ok(mm_err err, const char *what);

/* Adds to a figure of the ledger, from any thread. */
void count(uint32_t *figure, uint32_t amount);

void item_fill(const struct item *item, void *data);
void item_compare(const struct item *item, const void *data);

/* Enters a filled item in a free place, and strikes out a compared one. A kill
   cannot land in the middle of either. */
void item_enter(struct item *place, const struct item *item);
void item_strike(struct item *place);

#endif
