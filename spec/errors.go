package spec

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// position is a place in the file. Both numbers start at 1.
type position struct{ line, column int }

var fileStart = position{1, 1}

// positionAfter returns the position of the character that follows text.
func positionAfter(text string) position {
	lastLine := text[strings.LastIndexByte(text, '\n')+1:]
	return position{strings.Count(text, "\n") + 1, len([]rune(lastLine)) + 1}
}

// mistake is one thing wrong with a spec.
type mistake struct {
	file string
	position
	message string
}

func (m *mistake) Error() string {
	return fmt.Sprintf("%s:%d:%d: %s", m.file, m.line, m.column, m.message)
}

// Errorf returns an error placed at a key, such as "heap.size" or
// "pools[2].initial". A key that the file lacks is placed at its nearest parent.
func (s *Spec) Errorf(key, format string, args ...any) error {
	return s.mistakeAt(s.locate(key), fmt.Sprintf(format, args...))
}

func (s *Spec) mistakeAt(at position, message string) *mistake {
	return &mistake{cmp.Or(s.file, "spec"), at, s.label() + message}
}

// label starts a message about a variant, whose line may be one that all variants share.
func (s *Spec) label() string {
	if s.Variant == "" {
		return ""
	}
	return "variant " + s.Variant + ": "
}

func (s *Spec) locate(path string) position {
	for ; path != ""; path = parent(path) {
		if at, ok := s.positions[path]; ok {
			return at
		}
	}
	return cmp.Or(s.positions[""], fileStart) // a variant starts at its name
}

func parent(path string) string {
	return path[:max(0, strings.LastIndexAny(path, ".["))]
}

func child(path, key string) string {
	if path == "" {
		return key
	}
	return path + "." + key
}

func element(path string, i int) string {
	return path + "[" + strconv.Itoa(i) + "]"
}

func (d *decoder) failAt(at position, format string, args ...any) {
	d.mistakes = append(d.mistakes, d.spec.mistakeAt(at, fmt.Sprintf(format, args...)))
}

// refuse reports a key's value. The message continues a sentence that begins with the key.
func (d *decoder) refuse(path, format string, args ...any) {
	d.invalid[path] = true
	d.failAt(d.spec.locate(path), "%s %s", cmp.Or(path, "the spec"), fmt.Sprintf(format, args...))
}

// err joins the mistakes in the order of the file.
func (d *decoder) err() error {
	if d.tooNew != nil {
		return d.tooNew
	}
	slices.SortStableFunc(d.mistakes, func(a, b *mistake) int {
		return cmp.Or(cmp.Compare(a.line, b.line), cmp.Compare(a.column, b.column))
	})
	mistakes := slices.CompactFunc(d.mistakes, func(a, b *mistake) bool { return *a == *b })
	var errs []error
	for i, m := range mistakes {
		if i == maxErrors {
			errs = append(errs, &mistake{m.file, m.position, fmt.Sprintf("%d more errors from here on", len(mistakes)-i)})
			break
		}
		errs = append(errs, m)
	}
	return errors.Join(errs...)
}

// quote shows what the user wrote: short, and with invisible characters spelled out.
func quote(text string) string {
	const most = 60
	if len(text) > most {
		text = strings.ToValidUTF8(text[:most], "") + "..."
	}
	return strconv.Quote(text)
}

// oneOf lists choices as "a, b or c".
func oneOf(choices []string) string {
	last := len(choices) - 1
	if last == 0 {
		return choices[0]
	}
	return strings.Join(choices[:last], ", ") + " or " + choices[last]
}
