package spec

import (
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"
)

// quantity is what a number measures, and so which units it may carry.
type quantity struct {
	units    map[string]int64 // by lower-case suffix
	examples string
	format   func(int64) string
}

var (
	counts = quantity{map[string]int64{"": 1}, "a whole number such as 64", formatCount}
	sizes  = quantity{map[string]int64{
		"": 1, "b": 1, "byte": 1, "bytes": 1,
		"k": 1 << 10, "kb": 1 << 10, "ki": 1 << 10, "kib": 1 << 10,
		"m": 1 << 20, "mb": 1 << 20, "mi": 1 << 20, "mib": 1 << 20,
		"g": 1 << 30, "gb": 1 << 30, "gi": 1 << 30, "gib": 1 << 30,
	}, "a size such as 4096, 0x1000, 4K or 4KiB", formatSize}
	addresses   = quantity{counts.units, "an address such as 0x08100000", formatAddress}
	frequencies = quantity{
		map[string]int64{"": 1, "hz": 1, "khz": 1e3, "mhz": 1e6}, "a frequency such as 10MHz",
		func(hz int64) string { return formatCount(hz/1e6) + "MHz" },
	}
)

func formatCount(n int64) string { return strconv.FormatInt(n, 10) }

func formatAddress(n int64) string { return fmt.Sprintf("0x%08x", n) }

func formatSize(n int64) string {
	for i, unit := range []string{"GiB", "MiB", "KiB"} {
		if scale := int64(1) << (30 - 10*i); n >= scale && n%scale == 0 {
			return formatCount(n/scale) + unit
		}
	}
	return formatCount(n)
}

var (
	prefixed = regexp.MustCompile(`^[+-]?0(x[0-9a-f_]+|o[0-7_]+|b[01_]+)$`)
	decimal  = regexp.MustCompile(`^([+-]?)([0-9]+(?:_[0-9]+)*)(\.[0-9]+)?\s*([a-z]*)$`)
	grouped  = regexp.MustCompile(`^[1-9][0-9]{0,2}([.,' ][0-9]{3})+\s*[a-z]*$`)
)

// parse reads a number of any magnitude. Its errors say what to write instead.
func (q quantity) parse(text string) (*big.Int, error) {
	malformed := errors.New("write " + q.examples)
	if len(text) > maxNameLength {
		return nil, malformed
	}
	text = strings.ToLower(strings.Join(strings.Fields(text), " "))
	if n, ok := new(big.Int).SetString(text, 0); ok && prefixed.MatchString(text) {
		return n, nil
	}
	if grouped.MatchString(text) {
		return nil, errors.New("the separator is ambiguous, so write the digits alone, or group them as in 1_024")
	}
	parts := decimal.FindStringSubmatch(text)
	if parts == nil {
		return nil, malformed
	}
	sign, whole, fraction, unit := parts[1], strings.ReplaceAll(parts[2], "_", ""), parts[3], parts[4]
	if len(whole) > 1 && whole[0] == '0' {
		return nil, errors.New("a leading zero means octal to some readers of YAML and decimal to others, so drop it, or write 0x for hexadecimal")
	}
	n, ok := new(big.Rat).SetString(sign + whole + fraction)
	scale, known := q.units[unit]
	if !ok || !known {
		return nil, malformed
	}
	if !n.Mul(n, big.NewRat(scale, 1)).IsInt() {
		return nil, fmt.Errorf("that is no whole number, so %w", malformed)
	}
	return n.Num(), nil
}

// read returns the number in n if it lies from least to most.
func (q quantity) read(d *decoder, path string, n *yaml.Node, least, most int64) (int64, bool) {
	v, err := q.parse(n.Value)
	switch {
	case err != nil:
		d.refuse(path, "is %s; %v", describe(n), err)
	case !v.IsInt64() || v.Int64() < least || v.Int64() > most:
		d.refuse(path, "is %s; it must be from %s to %s", strings.TrimSpace(n.Value), q.format(least), q.format(most))
	default:
		return v.Int64(), true
	}
	return 0, false
}

// number is any value from least to most.
type number struct {
	to *int
	quantity
	least, most int64
}

func (v number) decode(d *decoder, path string, n *yaml.Node) {
	if got, ok := v.read(d, path, n, v.least, v.most); ok {
		*v.to = int(got)
	}
}

// numberIn is one of a few numbers.
type numberIn struct {
	to *int
	quantity
	choices []int64
}

func (v numberIn) decode(d *decoder, path string, n *yaml.Node) {
	if got, err := v.parse(n.Value); err == nil && got.IsInt64() && slices.Contains(v.choices, got.Int64()) {
		*v.to = int(got.Int64())
		return
	} else if err != nil {
		d.refuse(path, "is %s; %v", describe(n), err)
		return
	}
	names := make([]string, len(v.choices))
	for i, choice := range v.choices {
		names[i] = v.format(choice)
	}
	d.refuse(path, "is %s; it must be %s", strings.TrimSpace(n.Value), oneOf(names))
}

// powerOfTwo is a number with one bit set.
type powerOfTwo number

func (v powerOfTwo) decode(d *decoder, path string, n *yaml.Node) {
	got, ok := v.read(d, path, n, v.least, v.most)
	if !ok {
		return
	}
	if below := int64(1) << (bits.Len64(uint64(got)) - 1); below != got {
		d.refuse(path, "is %d; it must be a power of two, such as %d or %d", got, below, 2*below)
		return
	}
	*v.to = int(got)
}

// address is a place in the 32-bit address space.
type address struct{ to *Place }

func (v address) decode(d *decoder, path string, n *yaml.Node) {
	if got, ok := addresses.read(d, path, n, 0, 1<<32-1); ok {
		v.to.Address, v.to.HasAddress = uint32(got), true
	}
}
