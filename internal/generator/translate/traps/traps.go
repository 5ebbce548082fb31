// Package traps is Go that a word-for-word translation to C would get wrong. The
// translator's tests run it both ways, and compare. Each trap makes one number of two.
package traps

// All lists the traps by their names in C.
var All = map[string]func(a, b uint32) uint32{
	"mm_narrow_sum": NarrowSum, "mm_narrow_product": NarrowProduct, "mm_narrow_complement": NarrowComplement,
	"mm_widened": Widened, "mm_long_shifts": LongShifts, "mm_large_constants": LargeConstants, "mm_precedence": Precedence,
	"mm_order_of_operands": OrderOfOperands, "mm_order_of_places": OrderOfPlaces, "mm_swap": Swap,
	"mm_several_results": SeveralResults, "mm_array_values": ArrayValues, "mm_shadowing": Shadowing,
	"mm_loops": Loops, "mm_slices": Slices, "mm_switches": Switches, "mm_inlined": Inlined,
}

// NarrowSum wraps round where C would carry on in an int.
func NarrowSum(a, b uint32) uint32 {
	x, y := uint8(a), uint8(b)
	n := uint32(x+y)>>1 + uint32((x-y)/3)
	if x+y < x || x-y > 200 {
		n += uint32(-x % 7)
	}
	return n + uint32(min(x+y, 100))
}

// NarrowProduct would overflow an int of 32 bits, and one of 16.
func NarrowProduct(a, b uint32) uint32 {
	x, y := uint16(a), uint16(b)
	z := uint8(a)
	z *= uint8(b)
	x *= y
	return uint32(x*y) + uint32(z*z>>2) + uint32(x<<15>>3) + uint32(z<<7<<7)
}

// NarrowComplement would set the high bits of an int.
func NarrowComplement(a, b uint32) uint32 {
	x, wide := uint8(a), uint64(a)<<32|uint64(b)
	if ^x == uint8(b) {
		return 1
	}
	wide &^= uint64(b)
	return uint32(^x>>1) + a&^uint32(uint16(b)) + uint32(wide>>32) + uint32(wide&^0x8000>>8)
}

// Widened would be computed before it is widened.
func Widened(a, b uint32) uint32 {
	x, y := uint16(a), uint8(b)
	product := uint64(a) * uint64(b)
	return uint32(x)*uint32(x) + uint32(y)<<20 + (uint32(y)-1)>>9 + uint32(product>>32) + uint32(x)>>20
}

// LongShifts give zero in Go, and anything in C.
func LongShifts(a, b uint32) uint32 {
	count := uint8(b)
	n := a
	n <<= count
	return n + a>>count + uint32(uint64(a)<<count>>32) + uint32(uint8(a)<<count) + uint32(uint16(1)<<(count%16))
}

const (
	small = 300
	large = small * small
	bits  = 20
)

// LargeConstants do not fit in the 16 bits that their operands do.
func LargeConstants(a, b uint32) uint32 {
	return a%large + b&(1<<bits-1) + a&^(1<<15) + (^uint32(1) & b) + a*0x9e3779b1>>7 + b&^0x8000
}

// Precedence differs for shifts and for the operators on bits.
func Precedence(a, b uint32) uint32 {
	if a&1 == 0 && b|2 != 3 {
		return a + b<<2 ^ b&a - 1
	}
	return a - (b - 1) | a>>3*5
}

var (
	counter uint32
	table   [4]uint32
)

func next() uint32 {
	counter = counter*3 + 1
	return counter
}

func peek() uint32 { return counter }

func mix(a, b, c uint32) uint32 { return a*7 ^ b*5 ^ c }

type pair struct{ first, second uint32 }

// OrderOfOperands is from left to right in Go, and open in C.
func OrderOfOperands(a, b uint32) uint32 {
	counter = a
	p := pair{second: next(), first: next()}
	n := mix(peek(), next(), next()+b) + next()<<1 - peek()
	if next() < next()^b {
		n++
	}
	return n + p.first - 2*p.second
}

func entry() *uint32 { return &table[next()%4] }

// OrderOfPlaces has a call on each side of an assignment.
func OrderOfPlaces(a, b uint32) uint32 {
	counter, table = a, [4]uint32{}
	*entry() = next() + b
	return mix(table[0], table[1], table[2]) + table[3]
}

func swapped(p *pair) (uint32, uint32) {
	p.first, p.second = p.second, p.first+p.second
	return p.first, p.second
}

// Swap assigns all of its values at once.
func Swap(a, b uint32) uint32 {
	a, b = b, a+b
	p := pair{a, b}
	b, a = swapped(&p)
	return mix(a, b, p.first)
}

type lockState uint32

func divide(a, b uint32) (quotient, remainder uint32, ok bool) {
	if b == 0 {
		return quotient, 0, false
	}
	quotient, remainder = a/b, a%b
	return remainder, quotient, true
}

func relock(s lockState, n uint32) (lockState, uint32) { return s + 1, uint32(s) + n }

func sum(a, b uint32, ok bool) uint32 {
	if ok {
		return a + 3*b
	}
	return 9
}

// SeveralResults are returned out of order, ignored, passed on, and stored in an argument's own variable.
func SeveralResults(a, b uint32) uint32 {
	var p pair
	a, p.second, _ = divide(a, b%5)
	_, b, _ = divide(b, a)
	s, n := relock(lockState(a), b)
	s, _ = relock(s+2, n)
	return sum(divide(n, b)) + a + p.second + uint32(s)
}

type node struct{ child [3]uint8 }

// ArrayValues are copied and compared whole, where C would use their addresses.
func ArrayValues(a, b uint32) uint32 {
	var x, y node
	x.child[a%3] = uint8(b)
	y.child = x.child
	x.child[b%3]++
	n := uint32(y.child[0]) + uint32(y.child[1])<<8
	if y.child == [3]uint8{} || x.child == y.child {
		n += 1 << 20
	}
	return n
}

// Shadowing in C starts before the new variable's value is worked out.
func Shadowing(a, b uint32) uint32 {
	if a > 1 {
		a, peek := a+1, b
		b += a * peek
	}
	var static uint32
	static += b
	return a + static
}

// Loops work out their limit once.
func Loops(a, b uint32) (n uint32) {
	limit := a % 8
	for i := range limit {
		limit++
		n += i
	}
	for i, step := uint32(0), b%4+1; i < 10; i, step = i+step, step+1 {
		if i == 3 {
			continue
		}
		n = n*3 + i
	}
	p := pair{first: b % 4}
	for range p.first {
		p.first--
		n++
	}
	return n + limit
}

var bytes [12]byte

// Slices may overlap in a copy, and a string's bytes have no sign.
func Slices(a, b uint32) (n uint32) {
	clear(bytes[:])
	copy(bytes[a%4:], "ab\xff??/\"1")
	rest := bytes[1:9]
	n = uint32(copy(rest[b%5:], rest)) + uint32("\xfe\x01"[a%2])
	for _, c := range rest {
		n = n*31 + uint32(c)
	}
	return n
}

// Switches do not fall through, and an empty case ends the choice.
func Switches(a, b uint32) (n uint32) {
	switch a % 4 {
	case 0, 1:
		twice := 2 * b
		n = twice + 1
	case 2:
	default:
		n = 5
	}
	switch {
	case a < b:
	case a == b, b == 0:
		n += 7
	default:
		n *= 3
	}
	return n
}

func low(n uint32) uint8        { return uint8(n) }
func widen(n uint8) uint32      { return uint32(n) }
func twice(n uint32) uint32     { return mix(n, n, 0) }
func afterNext(n uint32) uint32 { return mix(next(), n, 0) }
func reset(n uint32)            { counter = n }

// Inlined calls small functions, whose operands must still be cut, and be evaluated once and first.
func Inlined(a, b uint32) uint32 {
	reset(a)
	n := widen(low(a)+low(b))<<20 + twice(next())
	return n + afterNext(peek())
}
