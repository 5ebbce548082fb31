/* Pointers in a heap of two regions, the second of which is in SRAM2. Neither is a whole number of pages. */
#include <string.h>

#include "cortex.h"
#include "mm.h"

enum { HEAP = 4200 + 3000, SLOTS = 64 };

extern char sram2_start[], sram2_end[];

static char *all[HEAP / 8];

static bool in_sram2(const char *p)
{
    return p >= sram2_start && p < sram2_end;
}

static void cells_fill_both_regions(void)
{
    size_t n = 0, in_second = 0;
    for (char *p; (p = mm_malloc(8)) != NULL; in_second += in_sram2(p))
        all[n++] = p;
    EXPECT(n == HEAP / 8 && in_second == 3000 / 8 && mm_available() == 0 && mm_check() == MM_OK);
    EXPECT(mm_mfree(all[0] - 8) == MM_ERR_STALE && mm_mfree(all[n - 1] + 8) == MM_ERR_STALE);
    while (n > 0)
        EXPECT(mm_mfree(all[--n]) == MM_OK);
    EXPECT(mm_available() == HEAP);
}

static void no_pointer_crosses_from_one_to_the_other(void)
{
    uint32_t x = 2800;
    memset(all, 0, sizeof all);
    for (int step = 0; step < 5000; step++) {
        x = x * 1664525 + 1013904223;
        size_t slot = x >> 26, size = 1 + (x >> 8) % (x & 1 << 25 ? 60 : 900);
        char *old = all[slot];
        EXPECT(old == NULL || (old[0] == (char)slot && old[mm_msize(old) - 1] == (char)slot));
        char *p = old == NULL ? mm_aligned_alloc(x & 3 << 20 ? 8 : 32, size) : mm_realloc(old, x & 1 << 24 ? size : 0);
        if (p != NULL) {
            EXPECT(in_sram2(p) == in_sram2(p + mm_msize(p) - 1));
            all[slot] = memset(p, (int)slot, mm_msize(p));
        } else if (mm_msize(old) == 0) {
            all[slot] = NULL;
        }
        EXPECT(step % 50 != 0 || mm_check() == MM_OK);
    }
    for (size_t slot = 0; slot < SLOTS; slot++)
        EXPECT(all[slot] == NULL || mm_mfree(all[slot]) == MM_OK);
    EXPECT(mm_available() == HEAP);
}

int main(void)
{
    mm_init();
    RUN(cells_fill_both_regions);
    RUN(no_pointer_crosses_from_one_to_the_other);
    print("PASS\n");
    return 0;
}
