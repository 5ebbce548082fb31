/* Prints what the malloc family does in the corners where C libraries differ. The test
   builds it with each library's own heap and with the shim, and compares the two. */
#define _GNU_SOURCE
#include <errno.h>
#include <malloc.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef __PICOLIBC__
#define print(text) fputs(text, stdout)
#else
#include "cortex.h"
#endif

#ifdef SHIM
#include "mm.h"

uint32_t mm_hook_lock(void) { return 0; }
void mm_hook_unlock(uint32_t state) { (void)state; }
mm_task mm_hook_task(void) { return MM_SYSTEM; }
uint32_t mm_hook_now(void) { return 0; }
void mm_hook_sleep(mm_wait wait) { (void)wait; }
void mm_hook_wake(mm_task task) { (void)task; }
#elif !defined(__PICOLIBC__)
/* Only the build without the shim has this, so a call that the shim misses does not link. */
void *_sbrk(ptrdiff_t more)
{
    static char heap[64 * 1024] __attribute__((aligned(4096)));
    static size_t used;

    if ((size_t)more > sizeof heap - used) {
        errno = ENOMEM;
        return (void *)-1;
    }
    used += (size_t)more;
    return heap + used - more;
}
#endif

/* The compiler would warn of these as constants. */
static volatile size_t none = 0, odd = 24, too_much = 1u << 24, most = SIZE_MAX;

static const char *name_of(int error)
{
    return error == 0 ? "" : error == ENOMEM ? " ENOMEM" : error == EINVAL ? " EINVAL" : " another error";
}

static void say(const char *call, const char *result, int error)
{
    print(call);
    print(result);
    print(name_of(error));
    print("\n");
}

static void show(const char *call, void *data, size_t align)
{
    say(call, data == NULL ? ": null" : (uintptr_t)data % align == 0 ? ": memory" : ": misaligned", errno);
    free(data);
}

#define SHOW(call, align) (errno = 0, show(#call, call, align))

#ifdef __PICOLIBC__
static void show_posix_memalign(const char *call, size_t align, size_t size)
{
    void *data = NULL;
    int error = posix_memalign(&data, align, size);

    say(call, data == NULL ? ": null" : (uintptr_t)data % align == 0 ? ": memory" : ": misaligned", error);
    free(data);
}
#endif

static char *dirty(size_t size)
{
    return memset(malloc(size), 0xa5, size);
}

static void show_zeros(const char *call, char *data, size_t from, size_t to)
{
    while (from < to && data[from] == 0)
        from++;
    say(call, from == to ? ": zeros" : ": not zeros", 0);
    free(data);
}

/* It would run out of memory if realloc(p, 0) kept the bytes. */
static void *realloc_to_nothing_often(void)
{
    for (int i = 0; i < 100; i++)
        free(realloc(malloc(4000), none));
    return malloc(4000);
}

int main(void)
{
#ifdef SHIM
    mm_init();
#endif
    SHOW(malloc(none), 8);
    SHOW(malloc(too_much), 8);
    SHOW(malloc(most), 8);
    SHOW(calloc(none, 8), 8);
    SHOW(calloc(too_much, 1), 8);
    SHOW(realloc(NULL, none), 8);
    SHOW(realloc(malloc(40), none), 8);
    SHOW(realloc(malloc(40), too_much), 8);
    SHOW(realloc_to_nothing_often(), 8);
    SHOW(memalign(none, 40), 8);
    SHOW(memalign(1, 40), 8);
    SHOW(memalign(3, 40), 8);
    SHOW(memalign(odd, 40), 8);
    SHOW(memalign(64, none), 64);
    SHOW(memalign(64, too_much), 64);
    SHOW(valloc(40), 4096);
    SHOW(pvalloc(40), 4096);
    SHOW(strdup("text"), 8);
    say("malloc_usable_size(malloc(40))", malloc_usable_size(malloc(40)) >= 40 ? ": enough" : ": too little", 0);
    free(dirty(600));
    show_zeros("calloc(600, 1)", calloc(600, 1), 0, 600);
#ifdef __PICOLIBC__ /* newlib has no posix_memalign, lets calloc overflow, and clears nothing else */
    SHOW(aligned_alloc(none, 40), 8);
    SHOW(aligned_alloc(odd, 48), 8);
    SHOW(aligned_alloc(64, 64), 64);
    SHOW(calloc(too_much, too_much), 8);
    SHOW(reallocarray(NULL, too_much, too_much), 8);
    show_posix_memalign("posix_memalign(0, 8)", none, 8);
    show_posix_memalign("posix_memalign(2, 8)", 2, 8);
    show_posix_memalign("posix_memalign(32, 0)", 32, none);
    show_posix_memalign("posix_memalign(32, too_much)", 32, too_much);
    free(dirty(600));
    show_zeros("malloc(600)", malloc(600), 0, 600);
    free(dirty(2000));
    show_zeros("memalign(64, 600)", memalign(64, 600), 0, 600);
    free(dirty(2000));
    show_zeros("realloc(malloc(30), 900)", realloc(malloc(30), 900), 0, 900);
#endif
    print("PASS\n");
    return 0;
}
