/* Two managers in one program, whose kernel has an mm_malloc and an mm_free of its own. */
#include <assert.h>
#include <stdio.h>

#include "big_2.h"
#include "pkt.h"

struct mm_heap_s;

void *mm_malloc(struct mm_heap_s *heap, size_t size)
{
    return size == 0 ? NULL : heap;
}

void mm_free(struct mm_heap_s *heap, void *data)
{
    assert(data == heap);
}

int main(void)
{
    pkt_buf frame;
    void *block;

    assert(pkt_self_test() == NULL && big_2_self_test() == NULL);
    assert(pkt_MK_GetBuf(PKT_POOL_MM_FRAME, PKT_NO_WAIT, &frame) == PKT_OK);
    block = big_2_malloc(1000);
    assert(block != NULL);

    pkt_init(); /* The other manager does not notice. */
    assert(pkt_free(pkt_hook_task(), frame) == PKT_ERR_STALE);
    assert(big_2_mfree(block) == BIG_2_OK);
    assert(pkt_check() == PKT_OK && big_2_check() == BIG_2_OK);
    puts("PASS");
    return 0;
}
