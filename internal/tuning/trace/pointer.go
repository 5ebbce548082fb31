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
// Numbers keep their order, which makes a bufferTable quick. Any other text is hashed.
func (p pointer) key() uint64 {
	id := trimFloat(string(p))
	if digits, hex := cutHexPrefix(id); hex {
		if n, err := strconv.ParseUint(digits, 16, 64); err == nil {
			return n ^ 1<<63 // 0x10 and 16 are two ids
		}
	} else if n, err := strconv.ParseUint(id, 10, 63); err == nil && id[0] != '0' {
		return n
	}
	h := fnv.New64a()
	h.Write([]byte(strings.ToLower(id)))
	return h.Sum64()
}

func cutHexPrefix(text string) (digits string, found bool) {
	if len(text) >= 2 && text[0] == '0' && (text[1] == 'x' || text[1] == 'X') {
		return text[2:], true
	}
	return text, false
}

// isNull recognises what can only be a null pointer. A bare 0 may also be a counter's first value.
func isNull(id string) bool {
	digits, hex := cutHexPrefix(id)
	if strings.TrimLeft(digits, "0") == "" {
		return hex || len(digits) >= 8
	}
	switch strings.ToLower(id) {
	case "null", "(null)", "nil", "(nil)":
		return true
	}
	return false
}

func isZero(id string) bool { return strings.Trim(trimFloat(id), "0") == "" }

// looksLikeAddress tells an address from the first values of a counter. It takes
// six digits, or two if the id starts with 0x or its column is named for addresses.
func looksLikeAddress(id string, namedAddress bool) bool {
	digits, hex := cutHexPrefix(trimFloat(id))
	n, err := strconv.ParseUint(digits, 16, 64)
	if err != nil {
		return false
	}
	if hex || namedAddress {
		return n >= 0x10
	}
	return n >= 0x100000
}
