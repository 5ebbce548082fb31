/* Does in C what in_go.go does in Go. The manager is included, so that its arrays can be named. */

/* An aligned block lies at the same offset as in Go only if the arrays are aligned alike. */
#define MM_ALIGNED(bytes) __attribute__((aligned(256)))
#define MM_SECTION(name)
#include "c/mm.c"

#include <setjmp.h>

#include "harness.h"
#include "sizes.h"

void print(const char *text);

uint32_t mm_test_code(mm_err err)
{
    return (uint32_t)err;
}

void *mm_test_past(void *pointer, uint8_t distance)
{
    return (uint8_t *)pointer + distance;
}

uint32_t mm_test_offset(void *pointer)
{
    static const struct {
        const uint8_t *start;
        size_t size;
    } arrays[] = {ARRAYS};

    for (uint32_t i = 0; i < sizeof arrays / sizeof arrays[0]; i++) {
        size_t distance = (uintptr_t)pointer - (uintptr_t)arrays[i].start;

        if (distance < arrays[i].size)
            return i << 24 | (uint32_t)distance;
    }
    return UINT32_MAX;
}

static jmp_buf *innermost_call;

bool mm_test_attempt(void (*call)(void))
{
    jmp_buf here, *outer = innermost_call;

    innermost_call = &here;
    if (setjmp(here) != 0) {
        innermost_call = outer;
        return true;
    }
    call();
    innermost_call = outer;
    return false;
}

void mm_test_kill(void)
{
    longjmp(*innermost_call, 1);
}

#ifdef MM_SYSTEM
static void test_leak(mm_task task, mm_buf buf, mm_pool pool, size_t size)
{
    mm_test_note(task + (uint32_t)buf + pool + (uint32_t)size);
}

static void test_low_memory(mm_task task, size_t size)
{
    mm_test_note(task + (uint32_t)size);
}
#endif

void mm_test_set_handlers(void)
{
#ifdef MM_SYSTEM
    mm_on_leak(test_leak);
    mm_on_low_memory(test_low_memory);
#endif
}

#if HAS_STATS || HAS_TRACE
static void test_text(const char *text, size_t length)
{
    for (size_t i = 0; i < length; i++)
        mm_test_note((uint8_t)text[i]);
}
#endif

#if HAS_STATS
static bool test_holding(const mm_holding *h, void *context)
{
    mm_test_note((uint32_t)h->buf + h->holder + h->pool + (uint32_t)h->size + (uint32_t)h->pins);
    return context == NULL;
}
#endif

void mm_test_note_reports(void)
{
#if HAS_STATS
    mm_write_stats(test_text);
    mm_walk(test_holding, NULL);
#endif
#if HAS_TRACE
    mm_write_trace(test_text);
#endif
}

void mm_test_report(uint32_t n)
{
    char text[12], *start = &text[10];

    text[10] = '\n';
    text[11] = '\0';
    do {
        *--start = (char)('0' + n % 10);
        n /= 10;
    } while (n != 0);
    print(start);
}

void finish(int status);

int main(void)
{
    const char *failure;

    mm_test_run(SEED, ROUNDS, EVERY_CALL);
    failure = mm_self_test();
    print(failure == NULL ? "PASS" : failure);
    print("\n");
    finish(0);
    return 0;
}
