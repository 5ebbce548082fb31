/* What the translated calls define. */
void mm_test_run(uint32_t seed, uint32_t rounds, bool every_call);
void mm_test_note(uint32_t n);

/* What they need of harness.c. */
uint32_t mm_test_code(mm_err err);
void *mm_test_past(void *pointer, uint8_t distance);
uint32_t mm_test_offset(void *pointer);
bool mm_test_attempt(void (*call)(void));
void mm_test_kill(void);
void mm_test_set_handlers(void);
void mm_test_note_reports(void);
void mm_test_report(uint32_t n);
