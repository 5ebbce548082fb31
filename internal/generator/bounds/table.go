package bounds

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/mmgen/mmgen/internal/generator/bounds/follow"
)

// WriteTable writes r for a person to read.
func (r *Report) WriteTable(out io.Writer) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	if len(r.Calls) > 0 {
		r.writeCalls(w)
	}
	if r.Masked == nil {
		fmt.Fprintln(w, "longest masked run\tno bound")
	} else {
		fmt.Fprintf(w, "longest masked run\t%s\n", r.describe(r.Masked))
	}
	if deepest := r.Stack(); deepest.Stack > 0 {
		fmt.Fprintf(w, "most stack\t%d bytes, in %s\n", deepest.Stack, deepest.Name)
	}
	fmt.Fprintf(w, "\n%s\n", strings.Join(r.Notes(), "\n"))
	return w.Flush()
}

func (r *Report) writeCalls(w io.Writer) {
	fmt.Fprintf(w, "Bounds on the %s, in instructions and in bytes of stack. A whole call is given if it is safe in a handler.\n", r.CPU)
	more := ""
	if r.CPU == arm920t {
		fmt.Fprintln(w, "Cycles are with no memory wait. Fetches read code, and accesses load or store data.")
		more = "\tcycles\tfetches\taccesses"
	}
	fmt.Fprintf(w, "\ncall\tstack\tmasked%s\twhole%[1]s\n", more)
	for _, c := range r.Calls {
		fmt.Fprintf(w, "%s\t%d\t%s", c.Name, c.Stack, r.cells(c.Masked))
		if c.InHandler {
			fmt.Fprintf(w, "\t%s\n", r.cells(c.Whole))
		} else {
			fmt.Fprintf(w, "\t-%s\n", strings.Repeat("\t-", strings.Count(more, "\t")))
		}
	}
	fmt.Fprintln(w)
}

func (r *Report) cells(run *follow.Run) string {
	switch {
	case run == nil && r.CPU == arm920t:
		return "no bound\t-\t-\t-"
	case run == nil:
		return "no bound"
	case r.CPU == arm920t:
		return fmt.Sprintf("%d\t%d\t%d\t%d", run.Instructions, run.Cycles, run.Fetches, run.Accesses)
	}
	return fmt.Sprint(run.Instructions)
}

func (r *Report) describe(run *follow.Run) string {
	if r.CPU != arm920t {
		return fmt.Sprintf("%d instructions", run.Instructions)
	}
	return fmt.Sprintf("%d instructions, %d cycles, %d fetches, %d accesses", run.Instructions, run.Cycles, run.Fetches, run.Accesses)
}
