/* The mixed workload through mm_malloc and mm_mfree, and then random calls for the worst cases. */
#include <string.h>

#include "board.h"
#include "mm.h"

enum { SEED = 2800, SLOTS = 256, STEPS = 20000, TASKS = 3 };
enum { TEXT, LENGTH, WATCH, SCENE }; /* the meter's registers */

static uint32_t x = SEED;
static void *slots[SLOTS];

static void tell(int what, const char *text, uint32_t value)
{
    volatile uint32_t *meter = (volatile uint32_t *)0x20000000;
    meter[TEXT] = (uint32_t)text;
    meter[LENGTH] = strlen(text);
    meter[what] = value;
}

static uint32_t draw(void)
{
    x ^= x << 13;
    x ^= x >> 17;
    x ^= x << 5;
    return x;
}

static void must(bool ok)
{
    if (!ok) {
        board_print("FAIL\n");
        board_exit(1);
    }
}

static void mixed(void)
{
    mm_init();
    tell(SCENE, "mixed", 1);
    for (int step = 0; step < STEPS; step++) {
        void **slot = &slots[draw() % SLOTS];
        if (*slot != NULL) {
            must(mm_mfree(*slot) == MM_OK);
            *slot = NULL;
        } else {
            must((*slot = mm_malloc(32u << (x >> 16) % 6)) != NULL);
        }
    }
    tell(SCENE, "", 0);
}

static void random_calls(void)
{
    mm_task tasks[TASKS] = {0}, owners[SLOTS] = {0};
    mm_init();
    memset(slots, 0, sizeof slots);
    tell(SCENE, "random calls", 1);
    for (int step = 0; step < STEPS / 4; step++) {
        uint32_t i = draw() % SLOTS, size = 1 + (x >> 8) % (x & 1 << 30 ? 40 : 700);
        mm_task *task = &tasks[(draw() >> 8) % TASKS];
        if (*task == 0 || step % 400 == 0) {
            (void)mm_exit(*task);
            for (int j = 0; j < SLOTS; j++)
                slots[j] = owners[j] == *task ? NULL : slots[j];
            (void)mm_collect();
            must(mm_new_task(0, task) == MM_OK);
        } else if (slots[i] == NULL) {
            must(mm_malloc_for(owners[i] = *task, size, x & 15 << 20 ? 8 : 64, MM_NO_WAIT, &slots[i]) == MM_OK);
        } else if (x & 1 << 20) {
            must((slots[i] = mm_realloc(slots[i], size)) != NULL);
        } else {
            must(mm_mfree(slots[i]) == MM_OK);
            slots[i] = NULL;
        }
    }
    tell(SCENE, "", 0);
    must(mm_check() == MM_OK);
}

#define WATCH_CALL(f) tell(WATCH, #f, (uint32_t)f)

int main(void)
{
    WATCH_CALL(mm_malloc);
    WATCH_CALL(mm_malloc_for);
    WATCH_CALL(mm_realloc);
    WATCH_CALL(mm_mfree);
    WATCH_CALL(mm_collect);
    board_unmask(board_mask() & ~0xc0u); /* or every instruction would count as masked */
    mixed();
    random_calls();
    return 0;
}
