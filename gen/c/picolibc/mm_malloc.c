/* picolibc's malloc family, from the manager's heap. Build this into the firmware,
   and strdup, fopen and C++ new use that heap too. Call mm_init before any of
   them, and so before C++ constructors run.

   All of it is MM_SYSTEM's, since a stream's buffer outlives the thread that opened
   it. For memory that goes with its thread, call mm_malloc. As in picolibc, all
   new memory is zeroed, and realloc(data, 0) frees it.

   mallinfo and malloc_stats belong to picolibc's own heap, and know nothing of this one. */

#include <errno.h>
#include <malloc.h>
#include <stdlib.h>
#include <string.h>

#include "../mm.h"

/* The headers have these only in some modes. */
void *aligned_alloc(size_t align, size_t size);
int posix_memalign(void **data, size_t align, size_t size);

enum { LEAST_ALIGNMENT = 8 };

static void *fail(int error)
{
    errno = error;
    return NULL;
}

/* Zeroes a block from an offset to its end. */
static void *zeroed_from(void *data, size_t start)
{
    size_t size = mm_msize(data);

    if (size > start)
        memset((char *)data + start, 0, size - start);
    return data;
}

/* A size of 0 gets a byte, since picolibc's malloc(0) is not NULL. */
static void *allocate(size_t align, size_t size)
{
    void *data;

    if ((align & (align - 1)) != 0)
        return fail(EINVAL);
    if (align < LEAST_ALIGNMENT)
        align = LEAST_ALIGNMENT;
    if (mm_malloc_for(MM_SYSTEM, size != 0 ? size : 1, align, MM_NO_WAIT, &data) != MM_OK)
        return fail(ENOMEM);
    return zeroed_from(data, 0);
}

void *malloc(size_t size)
{
    return allocate(LEAST_ALIGNMENT, size);
}

void *calloc(size_t count, size_t size)
{
    if (size != 0 && count > SIZE_MAX / size)
        return fail(ENOMEM);
    return allocate(LEAST_ALIGNMENT, count * size);
}

void *realloc(void *data, size_t size)
{
    size_t old_size;

    if (data == NULL)
        return allocate(LEAST_ALIGNMENT, size);
    if (size == 0) {
        (void)mm_mfree(data);
        return NULL;
    }
    old_size = mm_msize(data);
    data = mm_realloc(data, size);
    return data != NULL ? zeroed_from(data, old_size) : fail(ENOMEM);
}

void *memalign(size_t align, size_t size)
{
    return allocate(align, size);
}

void *aligned_alloc(size_t align, size_t size)
{
    return allocate(align, size);
}

int posix_memalign(void **data, size_t align, size_t size)
{
    void *made;

    if (align < sizeof(void *) || (align & (align - 1)) != 0)
        return EINVAL;
    made = allocate(align, size);
    if (made == NULL)
        return ENOMEM;
    *data = made;
    return 0;
}

void free(void *data)
{
    (void)mm_mfree(data); /* a wrong pointer is refused, and harms nothing */
}

size_t malloc_usable_size(void *data)
{
    return mm_msize(data);
}
