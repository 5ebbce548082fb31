// TinyGo takes these two from compiler-rt, and GCC's library for AVR has none by these names.

unsigned long __udivsi3(unsigned long a, unsigned long b)
{
	unsigned long quotient = 0;
	for (int shift = 31; shift >= 0; shift--) {
		if (a >> shift >= b) {
			a -= b << shift;
			quotient |= 1UL << shift;
		}
	}
	return quotient;
}

long __divsi3(long a, long b)
{
	unsigned long quotient = __udivsi3(a < 0 ? -a : a, b < 0 ? -b : b);
	return (a < 0) != (b < 0) ? -quotient : quotient;
}
