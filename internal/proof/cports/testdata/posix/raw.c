/* A manager with no tasks has only the lock's two hooks. */
#include <assert.h>
#include <stdio.h>

#include "mm.h"

int main(void)
{
    mm_init();
    void *frame = mm_get_frame();
    assert(frame != NULL && mm_get_frame() == NULL);
    assert(mm_free_frame(frame) == MM_OK);
    puts("PASS");
    return 0;
}
