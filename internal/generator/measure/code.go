package measure

import (
	"debug/elf"
	"slices"
	"strings"
)

// Code is the flash that a manager takes, in bytes, when every call is used.
type Code struct {
	Total int
	Check int // the part that only Check needs, going by the functions' names
}

// codeOf adds up the manager's symbols, and the probe's functions into which its
// calls were inlined. Helpers of the runtime, such as memmove, are left out.
func codeOf(firmware string, inlined []uint32) (Code, error) {
	file, err := elf.Open(firmware)
	if err != nil {
		return Code{}, err
	}
	defer file.Close()
	symbols, err := file.Symbols()
	if err != nil {
		return Code{}, err
	}
	var code Code
	for _, s := range symbols {
		kind := elf.ST_TYPE(s.Info)
		own := strings.Contains(s.Name, managerPackage) || kind == elf.STT_FUNC && slices.Contains(inlined, uint32(s.Value))
		if !own || int(s.Section) >= len(file.Sections) || file.Sections[s.Section].Type == elf.SHT_NOBITS {
			continue
		}
		code.Total += int(s.Size)
		if strings.Contains(strings.ToLower(s.Name), "check") {
			code.Check += int(s.Size)
		}
	}
	return code, nil
}
