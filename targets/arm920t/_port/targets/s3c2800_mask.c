// Masking interrupts through the CPSR. Link-time optimisation inlines both functions.
//
// This is C because TinyGo's inline assembly cannot say that it clobbers memory.
// Without that, LLVM sinks a load out of a critical section and into a later branch.

enum { IRQ_AND_FIQ_OFF = 0xc0 };

__attribute__((always_inline)) unsigned s3c2800_mask(void)
{
	unsigned cpsr, masked;
	__asm__ volatile("mrs %0, cpsr\n\t"
	                 "orr %1, %0, %2\n\t"
	                 "msr cpsr_c, %1"
	                 : "=r"(cpsr), "=r"(masked)
	                 : "I"(IRQ_AND_FIQ_OFF)
	                 : "memory");
	return cpsr;
}

__attribute__((always_inline)) void s3c2800_unmask(unsigned cpsr)
{
	__asm__ volatile("msr cpsr_c, %0" : : "r"(cpsr) : "memory");
}
