/* Some calls, each between two marks. Arguments come from
   variables and results go to them, so that no call is specialised. */
#include "mm.h"

mm_task task, other;
mm_pool pool;
mm_wait wait;
mm_buf buf;
void *data;
size_t size;
bool failed;

__attribute__((noipa)) void mark(void)
{
}

#define MEASURE(statement) \
    do {                   \
        mark();            \
        statement;         \
        mark();            \
    } while (0)
#define CALL(call) MEASURE(if ((call) != MM_OK) failed = true)

int main(void)
{
    mm_init();
    mm_new_task(1, &task);
    mm_new_task(1, &other);
    mm_fit(100, &pool);
    wait = pool;
    MEASURE((void)0);
    CALL(mm_try_get(task, pool, &buf));
    CALL(mm_pin(task, buf, &data, &size));
    CALL(mm_unpin(task, buf));
    CALL(mm_size(task, buf, &size));
    CALL(mm_give(task, buf, other));
    CALL(mm_free(other, buf));
    CALL(mm_get(task, pool, wait, &buf));
    CALL(mm_share(task, buf, other));
    CALL(mm_alloc(task, size, wait, &buf));
    CALL(mm_free(task, buf));
    MEASURE(data = mm_get_dma());
    CALL(mm_free_dma(data));
    return failed;
}
