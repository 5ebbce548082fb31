#include "ledger.h"

#include "board.h"

struct ledger ledger;

static void fail(const char *what, const char *why)
{
    board_mask();
    board_print("FAIL: ");
    board_print(what);
    board_print(": ");
    board_print(why);
    board_print("\n");
    board_exit(1);
}

void require(bool ok, const char *what)
{
    if (!ok)
        fail(what, "not so");
}

void require_ok(mm_err err, const char *what)
{
    if (err != MM_OK)
        fail(what, mm_strerror(err));
}

void count(uint32_t *figure, uint32_t amount)
{
    uint32_t state = board_mask();
    *figure += amount;
    board_unmask(state);
}

static uint32_t word_of(const struct item *item, uint32_t i)
{
    return item->seed + i * 0x9e3779b1u;
}

void item_fill(const struct item *item, void *data)
{
    uint32_t *words = data;
    for (uint32_t i = 0; i < item->size / 4; i++)
        words[i] = word_of(item, i);
}

void item_compare(const struct item *item, const void *data)
{
    const uint32_t *words = data;
    for (uint32_t i = 0; i < item->size / 4; i++)
        require(words[i] == word_of(item, i), "bytes read are the bytes written");
}

void item_enter(struct item *place, const struct item *item)
{
    uint32_t state = board_mask();
    *place = *item;
    ledger.written += item->size;
    board_unmask(state);
}

void item_strike(struct item *place)
{
    uint32_t state = board_mask();
    ledger.verified += place->size;
    place->size = 0;
    board_unmask(state);
}
