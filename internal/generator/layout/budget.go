package layout

import (
	"fmt"
	"strings"
)

// CheckBudget returns a spec error if the manager takes more RAM than the spec allows.
// New leaves this out, since tuning lays out many drafts that are too large.
func (l *Layout) CheckBudget() error {
	budget := l.Spec.Budget.RAM
	if budget == 0 || l.RAM <= budget {
		return nil
	}
	var parts []string
	if l.Heap {
		parts = append(parts, fmt.Sprint("the arena takes ", l.Arena))
	}
	for _, p := range l.Arrays() {
		parts = append(parts, fmt.Sprintf("pool %s takes %d", p.Name, p.ArrayBytes()))
	}
	parts = append(parts, fmt.Sprint("bookkeeping takes ", l.Bookkeeping()))
	return l.Spec.Errorf("budget.ram", "the manager needs %d bytes of RAM, which is %d over budget.ram of %d (%s); lower a size or a count, or raise the budget",
		l.RAM, l.RAM-budget, budget, strings.Join(parts, ", "))
}
