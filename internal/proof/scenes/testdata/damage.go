package suite

import (
	"bytes"
	"reflect"
	"strconv"
	"strings"
)

// These cases write over one number of the bookkeeping at a time. Check must notice, and name what is wrong.

func suiteCopyTables() (tables [][]byte) {
	suiteBookkeeping(func(table []byte) { tables = append(tables, bytes.Clone(table)) })
	return tables
}

// noticed checks Check's error, and then puts the tables back.
func (s *suite) noticed(what, says string, sound [][]byte) {
	err := Check()
	suiteBookkeeping(func(table []byte) {
		copy(table, sound[0])
		sound = sound[1:]
	})
	s.that("Check notices damage to "+what, err != nil)
	s.isCorrupt(err)
	s.that("after damage to "+what+", "+strconv.Quote(err.Error())+" has "+strconv.Quote(says), strings.Contains(err.Error(), says))
}

// Each byte that a get has changed is changed back, or filled.
//
//mmgen:if hasRaw
func (s *suite) rawDamageIsNoticed() {
	before := suiteCopyTables()
	s.raw.get()
	after, n, tried := suiteCopyTables(), 0, 0
	suiteBookkeeping(func(table []byte) {
		for i, now := range after[n] {
			if old := before[n][i]; old != now {
				for _, table[i] = range [...]byte{old, ^now} {
					s.noticed("a raw pool", "raw pool", after)
					tried++
				}
			}
		}
		n++
	})
	s.that("a get changes the bookkeeping", tried != 0)

	s.restart()
	list, sound := reflect.ValueOf(suiteTables()["listOf"+strings.TrimPrefix(s.raw.name, "Get")]).Elem(), suiteCopyTables()
	for _, next := range [...]int{0, s.raw.count + 1} { // a circle, and no buffer
		list.Index(s.raw.count).SetUint(uint64(next))
		s.noticed("the end of a free list", "raw pool", sound)
	}
}

// Check would miss a count that went to the wrong place if two weights were the same, and a top bit if one were even.
//
//mmgen:if hasHeap || hasStats || hasQuotas
func (s *suite) weightsDiffer() {
	seen := map[uint32]bool{}
	for key := range uint32(1000) {
		s.that("a weight is odd, and like no other", weight(key)%2 == 1 && !seen[weight(key)])
		seen[weight(key)] = true
	}
}

// suiteFields has the numbers of the bookkeeping by their paths, such as "m.heap.free", each in order of entry.
// As in Go, the path leaves out the name of an embedded struct.
//
//mmgen:if hasTasks
type suiteFields map[string][]reflect.Value

//mmgen:if hasTasks
func suiteAllFields() suiteFields {
	fields := suiteFields{}
	for name, table := range suiteTables() {
		fields.gather(reflect.ValueOf(table).Elem(), name)
	}
	return fields
}

//mmgen:if hasTasks
func (f suiteFields) gather(v reflect.Value, name string) {
	switch v.Kind() {
	case reflect.Struct:
		for i := range v.NumField() {
			if field := v.Type().Field(i); field.Anonymous {
				f.gather(v.Field(i), name)
			} else {
				f.gather(v.Field(i), name+"."+field.Name)
			}
		}
	case reflect.Array:
		for i := range v.Len() {
			f.gather(v.Index(i), name)
		}
	default:
		f[name] = append(f[name], reflect.NewAt(v.Type(), v.Addr().UnsafePointer()).Elem())
	}
}

// meets reports whether entry i meets each of some conditions: that a field is set, that it is
// not ("!path"), or that i is a given number ("#1").
//
//mmgen:if hasTasks
func (f suiteFields) meets(i int, conditions string) bool {
	for _, c := range strings.Fields(conditions) {
		name, not := strings.CutPrefix(c, "!")
		if c[0] == '#' && c[1:] != strconv.Itoa(i) || c[0] != '#' && (i >= len(f[name]) || f[name][i].IsZero() != not) {
			return false
		}
	}
	return true
}

// A suiteDamage is a wrong value for a field, in the entries that meet some conditions.
//
//mmgen:if hasTasks
type suiteDamage struct {
	field, when string
	to          func(old uint64) uint64
	says        string
}

// apply reports whether it changed v. A bool is turned over.
//
//mmgen:if hasTasks
func (d suiteDamage) apply(v reflect.Value) bool {
	if v.Kind() == reflect.Bool {
		v.SetBool(!v.Bool())
		return true
	}
	old := v.Uint()
	v.SetUint(d.to(old))
	return v.Uint() != old
}

//mmgen:if hasTasks
func (s *suite) inflict(damages []suiteDamage) {
	fields, sound := suiteAllFields(), suiteCopyTables()
	for _, d := range damages {
		s.that("the manager has "+d.field, fields[d.field] != nil)
		tries := 1 + s.steps/2000
		for i, v := range fields[d.field] {
			if tries > 0 && fields.meets(i, d.when) && d.apply(v) {
				s.noticed(d.field+" of entry "+strconv.Itoa(i), d.says, sound)
				tries--
			}
		}
	}
}
