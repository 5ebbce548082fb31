/* newlib's malloc family, from the manager's heap. Build this into the firmware,
   and strdup, printf and C++ new use that heap too. Call mm_init before any of
   them, and so before C++ constructors run.

   All of it is MM_SYSTEM's, since a stream's buffer outlives the thread that first
   wrote to it. For memory that goes with its thread, call mm_malloc.

   newlib-nano differs from newlib in two corners. For its ways, give --specs=nano.specs
   to the compiler as well as to the linker.

   mallinfo, mallopt and malloc_trim belong to newlib's own heap, and will not link beside this. */

#include <errno.h>
#include <malloc.h>
#include <newlib.h>
#include <reent.h>
#include <stdlib.h>
#include <string.h>

#include "../mm.h"

/* Older releases of newlib-nano say only that their printf is the small one. */
#if defined(_NANO_MALLOC) || defined(_NANO_FORMATTED_IO)
enum { NANO = 1 };
#else
enum { NANO = 0 };
#endif

/* The headers have these only in some modes. */
void *aligned_alloc(size_t align, size_t size);
int posix_memalign(void **data, size_t align, size_t size);

/* newlib's malloc(0) is not NULL, and some of its callers count on that. */
static size_t at_least_one(size_t size)
{
    return size != 0 ? size : 1;
}

static bool power_of_two(size_t n)
{
    return n != 0 && (n & (n - 1)) == 0;
}

static void *or_no_memory(struct _reent *r, void *data)
{
    if (data == NULL)
        r->_errno = ENOMEM;
    return data;
}

void *_malloc_r(struct _reent *r, size_t size)
{
    void *data;

    (void)MK_GetMemory(at_least_one(size), MM_NO_WAIT, &data);
    return or_no_memory(r, data);
}

void *_calloc_r(struct _reent *r, size_t count, size_t size)
{
    void *data;

    if (size != 0 && count > SIZE_MAX / size)
        return or_no_memory(r, NULL);
    data = _malloc_r(r, count * size);
    return data != NULL ? memset(data, 0, count * size) : NULL;
}

void *_realloc_r(struct _reent *r, void *data, size_t size)
{
    if (data == NULL)
        return _malloc_r(r, size);
    if (NANO && size == 0) {
        (void)mm_mfree(data);
        return NULL;
    }
    return or_no_memory(r, mm_realloc(data, at_least_one(size)));
}

/* An alignment of 0 asks for none. One that is no power of two is refused by
   newlib-nano, with no errno, and served by newlib. Here it is rounded up. */
void *_memalign_r(struct _reent *r, size_t align, size_t size)
{
    size_t rounded = 1;
    void *data;

    if (NANO && align != 0 && !power_of_two(align))
        return NULL;
    while (rounded < align && rounded <= SIZE_MAX / 2)
        rounded *= 2;
    (void)mm_malloc_for(MM_SYSTEM, at_least_one(size), rounded, MM_NO_WAIT, &data);
    return or_no_memory(r, data);
}

void _free_r(struct _reent *r, void *data)
{
    (void)r;
    (void)mm_mfree(data); /* a wrong pointer is refused, and harms nothing */
}

size_t _malloc_usable_size_r(struct _reent *r, void *data)
{
    (void)r;
    return mm_msize(data);
}

void *malloc(size_t size)
{
    return _malloc_r(_REENT, size);
}

void *calloc(size_t count, size_t size)
{
    return _calloc_r(_REENT, count, size);
}

void *realloc(void *data, size_t size)
{
    return _realloc_r(_REENT, data, size);
}

void *memalign(size_t align, size_t size)
{
    return _memalign_r(_REENT, align, size);
}

void *aligned_alloc(size_t align, size_t size)
{
    if (!power_of_two(align)) {
        errno = EINVAL;
        return NULL;
    }
    return _memalign_r(_REENT, align, size);
}

int posix_memalign(void **data, size_t align, size_t size)
{
    void *made;

    if (align < sizeof(void *) || !power_of_two(align))
        return EINVAL;
    if (mm_malloc_for(MM_SYSTEM, at_least_one(size), align, MM_NO_WAIT, &made) != MM_OK)
        return ENOMEM;
    *data = made;
    return 0;
}

void free(void *data)
{
    _free_r(_REENT, data);
}

size_t malloc_usable_size(void *data)
{
    return mm_msize(data);
}
