/* A program that calls mm_malloc, mm_realloc and mm_mfree. */
#include "mm.h"

volatile size_t size;

void _start(void)
{
    mm_init();
    (void)mm_mfree(mm_realloc(mm_malloc(size), size));
}
