package trace

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// scientific matches how R and spreadsheets may write a large number.
var scientific = regexp.MustCompile(`^(\d)(?:\.(\d+))?[eE]\+?(\d{1,2})$`)

// parseSize reads a size in a cell of CSV.
func parseSize(text string) (uint64, error) {
	digits, base := trimFloat(text), 10
	if hex, ok := cutHexPrefix(text); ok {
		digits, base = hex, 16
	}
	n, err := strconv.ParseUint(digits, base, 64)
	if err == nil {
		return n, nil
	}
	if parts := scientific.FindStringSubmatch(text); parts != nil {
		fraction := parts[2]
		exponent, _ := strconv.Atoi(parts[3])
		if fraction != "" && len(fraction) < exponent {
			return 0, fmt.Errorf("the size is %s, which a spreadsheet may have rounded; save the column with all its digits", quote(text))
		}
		fraction += strings.Repeat("0", exponent)
		if n, err := strconv.ParseUint(parts[1]+fraction[:exponent], 10, 64); err == nil && strings.Trim(fraction[exponent:], "0") == "" {
			return n, nil
		}
	}
	return 0, fmt.Errorf("the size is %s; write a whole number of bytes, as in 4096 or 0x1000", quote(text))
}

// trimFloat undoes what data frames do to a column of whole numbers with gaps.
func trimFloat(text string) string {
	if whole, ok := strings.CutSuffix(text, ".0"); ok && strings.Trim(whole, "0123456789") == "" {
		return whole
	}
	return text
}
