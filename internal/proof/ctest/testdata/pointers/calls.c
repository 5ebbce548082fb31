/* Makes a load's calls. Each is a pointer's number and its new size, which is 0 for a free. */
#include <string.h>

#include "cortex.h"
#include "mm.h"

#define CALL(number, size) ((uint32_t)(number) << 20 | (size))

static const uint32_t calls[] = {
#include "calls.inc"
};

static struct {
    unsigned char *data;
    size_t size;
} live[1 << 12];

int main(void)
{
    mm_init();
    for (size_t i = 0; i < sizeof calls / sizeof *calls; i++) {
        size_t number = calls[i] >> 20, size = calls[i] & 0xfffff, kept = live[number].size;
        unsigned char *data = live[number].data;
        if (size != 0) {
            EXPECT((data = data == NULL ? mm_malloc(size) : mm_realloc(data, size)) != NULL);
            kept = kept < size ? kept : size;
        }
        for (size_t at = 0; at < kept; at++)
            EXPECT(data[at] == (unsigned char)number);
        if (size == 0)
            EXPECT(mm_mfree(data) == MM_OK);
        live[number].data = size == 0 ? NULL : memset(data, (int)number, size);
        live[number].size = size;
    }
    EXPECT(mm_check() == MM_OK);
    print("PASS\n");
    return 0;
}
