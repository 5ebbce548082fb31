/* Counts the passes of the loops that state a limit, and prints the most of each when the program ends. */
#include <stdbool.h>
#include <stdio.h>

extern long unlocks;
extern bool in_handler;

/* One run of a loop. */
struct passes {
    int loop;
    long limit;
    bool without_pause, only_in_handler;
    long count, unlocks;
};

enum { MOST_LOOPS = 100 };

static struct {
    bool reached;
    long most, limit;
} counted_loops[MOST_LOOPS];

/* Is called at the start of each pass. */
static void count_pass(struct passes *p)
{
    p->count = p->without_pause && p->unlocks != unlocks ? 0 : p->count + 1;
    p->unlocks = unlocks;
    if (p->only_in_handler && !in_handler)
        return;
    counted_loops[p->loop].reached = true;
    counted_loops[p->loop].limit = p->limit;
    if (p->count > counted_loops[p->loop].most)
        counted_loops[p->loop].most = p->count;
}

__attribute__((destructor)) static void print_passes(void)
{
    for (int i = 0; i < MOST_LOOPS; i++) {
        if (counted_loops[i].reached)
            printf("%d %ld %ld\n", i, counted_loops[i].most, counted_loops[i].limit);
    }
}
