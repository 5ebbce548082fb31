package gen

import (
	"fmt"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/fold"
	"github.com/mmgen/mmgen/internal/generator/layout"
)

// guideInC opens mm.c. As in the package comment, a line that starts with {flag} is kept only where that flag holds.
const guideInC = `The memory manager that mm.h declares and documents. It needs only the hooks at the end of that file.

The types come first, then the variables, the static functions and the functions of mm.h. The types and the
static functions go through the layers from the bottom up. All memory is static. The tables link to each other by number, and lie apart from the buffers.

One lock guards all the bookkeeping. A section is the time from taking the lock to dropping it.
{!hasGuards} Sections are short, since interrupts may be masked in them. Longer work is a loop that drops the lock after each step.
{hasGuards} Long work is a loop that drops the lock after each step, though the guards make a step as long as its buffer.
A function's signature says what it does with the lock that its caller holds:
{hasTasks || hasGuards}   - One that takes a lockState and returns one, or that takes a pointer to one, may drop the lock. It has the lock
{hasTasks || hasGuards}     again when it returns, but the caller must check again whatever it read before.
{hasTasks || hasGuards}   - One that takes a lockState and gives none back returns without the lock.
  - One that takes a checker may drop the lock and take it again.
  - Any other never drops its caller's lock. One that takes the lock itself is called without it.
{hasTasks}
{hasTasks} Every section leaves the tables sound. So a thread may be preempted, or killed, between any two sections,
{hasTasks} and other calls go on without it.

The comments use these terms:
`

const portInC = "{hasSleep}   - The port is the part that calls the hooks to sleep and to wake."

// openingInC returns the comment at the top of mm.c, with Go's names.
func openingInC(l *layout.Layout, flags map[string]bool) (string, error) {
	_, list, _ := strings.Cut(terms, "\n\n")
	list, _, _ = strings.Cut(list, "  - A layer is") // The rest is about the files of the Go package.
	lines := commentLines(prefix(l.Spec.CPrefix()).apply(guideInC) + list + portInC)
	folded, err := fold.Directives("mm.c", fmt.Appendf(nil, "%s\npackage mem\n", strings.Join(lines, "\n")), flags)
	var text strings.Builder
	for line := range strings.Lines(string(folded)) {
		if comment, found := strings.CutPrefix(line, "//"); found {
			text.WriteString(strings.TrimPrefix(comment, " "))
		}
	}
	return text.String(), err
}
