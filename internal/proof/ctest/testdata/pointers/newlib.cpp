// strdup, printf and new, on the manager's heap. There is no _sbrk, so newlib's own would not link.
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <malloc.h>
#include <new>
#include <sys/stat.h>

#include "mm.h"

extern "C" {
#include "cortex.h"

static char console[64];
static const void *written_from;

int _write(int, const char *text, int length)
{
    written_from = text;
    strncat(console, text, length);
    return length;
}

int _fstat(int, struct stat *) { return -1; }
int _close(int) { return -1; }
int _isatty(int) { return 0; }
int _lseek(int, int, int) { return -1; }
int _read(int, char *, int) { return -1; }
void abort(void) { failed("abort"); }
}

struct alignas(64) Line {
    char bytes[64];
};

static size_t free_bytes()
{
    mm_heap_statistics stats;
    EXPECT(mm_heap_stats(&stats) == MM_OK);
    return stats.free;
}

int main()
{
    mm_init();
    const size_t idle = free_bytes();

    char *volatile text = strdup("one heap");
    int *volatile numbers = new int[300]();
    Line *volatile line = new Line;
    EXPECT(mm_msize(text) >= 9 && mm_msize(numbers) == 300 * sizeof(int) && numbers[299] == 0);
    EXPECT(mm_msize(line) >= sizeof(Line) && (uintptr_t)line % 64 == 0);
    text = (char *)realloc(text, 700);
    EXPECT(malloc_usable_size(text) == 700 && strcmp(text, "one heap") == 0);
    delete line;
    delete[] numbers;
    free(text);

    volatile size_t huge = SIZE_MAX / 4;
    void *volatile got = malloc(huge);
    EXPECT(got == NULL && errno == ENOMEM);
    EXPECT((got = calloc(huge, 8)) == NULL && (got = new (std::nothrow) char[idle + 1]) == NULL);
    EXPECT((got = aligned_alloc(24, 48)) == NULL && errno == EINVAL);
    EXPECT((got = malloc(0)) != NULL);
    free(got);
    void *data = NULL;
    EXPECT(posix_memalign(&data, 2, 8) == EINVAL && posix_memalign(&data, 32, huge) == ENOMEM && data == NULL);
    EXPECT(posix_memalign(&data, 32, 8) == 0 && (uintptr_t)data % 32 == 0);
    free(data);
    EXPECT(free_bytes() == idle);

    // The stream's buffer comes from _malloc_r, and the digits of a double from _calloc_r.
    printf("%s %.3f\n", "pi is", 3.14159);
    fflush(stdout);
    EXPECT(strcmp(console, "pi is 3.142\n") == 0 && mm_msize(written_from) == BUFSIZ);
    EXPECT(mm_check() == MM_OK);
    print("PASS\n");
    return 0;
}
