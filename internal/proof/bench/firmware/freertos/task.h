/* freertos/mm_heap.c includes this, and needs nothing from it. */
