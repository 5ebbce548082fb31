// The CP15 operations behind device/s3c2800's cache functions. They are C for the
// reason that masking is. A line is named by its address, with the low five bits zero.

__attribute__((always_inline)) void s3c2800_clean_line(unsigned line)
{
	__asm__ volatile("mcr p15, 0, %0, c7, c10, 1" : : "r"(line) : "memory");
}

__attribute__((always_inline)) void s3c2800_clean_and_invalidate_line(unsigned line)
{
	__asm__ volatile("mcr p15, 0, %0, c7, c14, 1" : : "r"(line) : "memory");
}

__attribute__((always_inline)) void s3c2800_drain_write_buffer(void)
{
	__asm__ volatile("mcr p15, 0, %0, c7, c10, 4" : : "r"(0) : "memory");
}
