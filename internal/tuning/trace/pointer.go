package trace

import (
	"hash/fnv"
	"strconv"
	"strings"
)

// A pointer is an address or an id, as a trace spells it.
type pointer string

const null pointer = ""

// key is the same for one address, whatever its case and its padding after 0x.
func (p pointer) key() uint64 {
	id := strings.ToLower(trimFloat(string(p)))
	h := fnv.New64a()
	if digits, hex := strings.CutPrefix(id, "0x"); hex {
		h.Write([]byte("0x"))
		id = strings.TrimLeft(digits, "0")
	}
	h.Write([]byte(id))
	return h.Sum64()
}

// isNull recognises what can only be a null pointer. A bare 0 may also be a counter's first value.
func isNull(id string) bool {
	switch id = strings.ToLower(id); id {
	case "null", "(null)", "nil", "(nil)":
		return true
	}
	digits, hex := strings.CutPrefix(id, "0x")
	return strings.Trim(digits, "0") == "" && (hex || len(digits) >= 8)
}

func isZero(id string) bool { return strings.Trim(trimFloat(id), "0") == "" }

// looksLikeAddress tells an address from the first values of a counter. It takes
// six digits, or two if the id starts with 0x or its column is named for addresses.
func looksLikeAddress(id string, namedAddress bool) bool {
	digits, hex := strings.CutPrefix(strings.ToLower(trimFloat(id)), "0x")
	n, err := strconv.ParseUint(digits, 16, 64)
	if err != nil {
		return false
	}
	if hex || namedAddress {
		return n >= 0x10
	}
	return n >= 0x100000
}
