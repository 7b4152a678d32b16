package summary

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/blstune/blstune/analysis/units"
	"github.com/blstune/blstune/results"
)

// PrintConditions states the network's parameters and the method.
func PrintConditions(w io.Writer, c results.Conditions) {
	n := c.Network
	each := func(values []float64, text func(float64) string) string {
		texts := []string{"none"}
		for _, v := range values {
			texts = append(texts, text(v))
		}
		return list(texts[min(1, len(values)):], 4)
	}
	fmt.Fprintf(w, "Network  %s: %s, %s, %s, %s\n", n.Name, Count(n.EndSystems, "end system", "end systems"),
		Count(n.Switches, "switch", "switches"), Count(n.Flows, "flow", "flows"), Count(n.Paths, "path", "paths"))
	fmt.Fprintf(w, "         links %s; switch latency %s; overhead %s B a frame\n", each(n.LinkRatesBps, units.FormatRate),
		each(n.SwitchLatenciesUs, func(us float64) string { return NumberText(us) + " µs" }), NumberText(n.OverheadBytes))

	notes := []string{"proven bounds"}
	if !c.Proven {
		notes[0] = "not a proven bound: for reproduction only"
	}
	if c.Isolate {
		notes = append(notes, "SCT isolated from RC")
	}
	if c.Margin > 0 {
		notes = append(notes, PercentText(c.Margin)+" margin on deadlines")
	}
	fmt.Fprintf(w, "Method   %s (%s)\n", c.Method, strings.Join(notes, "; "))
}

// Count prints a number with its noun.
func Count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return strconv.Itoa(n) + " " + many
}

// PrintSetting states the result's setting, as the line after its conditions.
func PrintSetting(w io.Writer, r *results.Result) {
	if r.PerPort {
		fmt.Fprintln(w, "Setting  differs from port to port")
		return
	}
	fmt.Fprintf(w, "Setting  %s\n", SettingText(r.BLS))
}

// violationsShown is how many violations of each kind and class the text lists.
const violationsShown = 3

// PrintVerdict says whether the constraints hold, and lists the worst that do not.
func PrintVerdict(w io.Writer, r *results.Result) {
	if r.Feasible {
		fmt.Fprintln(w, "\nFeasible: every rate and deadline constraint holds.")
		return
	}
	fmt.Fprintf(w, "\nNot feasible: %s.\n", Count(len(r.Violations), "constraint fails", "constraints fail"))
	for rest := r.Violations; len(rest) > 0; {
		first := rest[0]
		alike := slices.IndexFunc(rest, func(v results.Violation) bool { return v.Kind != first.Kind || v.Class != first.Class })
		if alike < 0 {
			alike = len(rest)
		}
		for _, v := range rest[:min(alike, violationsShown)] {
			fmt.Fprintf(w, "  %s\n", v.Message)
		}
		if alike > violationsShown {
			fmt.Fprintf(w, "  and %d more of %s's %s constraints (--json lists all)\n", alike-violationsShown, first.Class, first.Kind)
		}
		rest = rest[alike:]
	}
}

// PrintClasses gives each class's load, worst bound and slack, beside plain
// priority if the result has that.
func PrintClasses(w io.Writer, r *results.Result) {
	header := []string{"class", "flows", "load", "worst bound", "least slack", "plain priority"}
	if r.Legacy == nil {
		header = header[:5]
	}
	grid := NewGrid("lrrrrr", header...)
	for _, name := range ClassNames {
		if c, ok := r.Classes[name]; ok {
			row := []string{
				name, strconv.Itoa(c.Flows), PercentText(c.Utilisation), DelayText(c.WorstDelayUs), FloorText(c.SlackUs),
				DelayText(r.Legacy[name].WorstDelayUs),
			}
			grid.Add(row[:len(header)]...)
		}
	}
	fmt.Fprintln(w)
	grid.Print(w)
}

// PrintHops explains one path's bound.
func PrintHops(w io.Writer, title string, p results.Path) {
	fmt.Fprintf(w, "\n%s: %s to %s, %s", title, p.Flow, p.Destination, DelayText(p.DelayUs))
	if p.JitterUs.Finite() {
		fmt.Fprintf(w, ", jitter %s", DelayText(p.JitterUs))
	}
	if p.DeadlineUs.Finite() {
		fmt.Fprintf(w, ", deadline %s", DelayText(p.DeadlineUs))
	}
	fmt.Fprintln(w)
	grid := NewGrid("lrrlrrr", "port", "switching", "bound", "curve", "blocking", "own queue", "other queues")
	sum := 0.0
	for _, hop := range p.Hops {
		row := []string{hop.Port, DelayText(results.Bound(hop.LatencyUs)), DelayText(hop.DelayUs)}
		if hop.DelayUs.Finite() {
			row = append(row, hop.Curve, DelayText(hop.BlockingUs), DelayText(hop.OwnUs), DelayText(hop.OthersUs))
		}
		grid.Add(row...)
		sum += hop.LatencyUs + float64(hop.DelayUs)
	}
	grid.Print(w)
	if sum > float64(p.DelayUs)+1e-3 {
		fmt.Fprintln(w, "  This method pays the flow's burst once, so its bound is below the sum of the hops.")
	}
}

var curveMeanings = [][2]string{
	{"priority", "the link, less the queues that rank higher and one frame that had begun"},
	{"shaper", "the paper's guarantee from the BLS"},
	{"S1", "the BLS's guarantee to SCT, from the start of its backlog"},
	{"S2", "the BLS's guarantee to SCT, from the last time its credit was zero"},
	{"R1", "the BLS's guarantee to RC, however much SCT there is"},
	{"L", "the link, less all other SCT and RC traffic; it rests on their contracts"},
	{"L'", "the link, less SCT as it may leave the port, and higher RC levels"},
}

// PrintLegend says what the columns and the curves of these paths' hops mean.
func PrintLegend(w io.Writer, paths []results.Path) {
	used := map[string]bool{}
	for _, p := range paths {
		for _, hop := range p.Hops {
			for name := range strings.SplitSeq(hop.Curve, "+") {
				used[name] = true
			}
		}
	}
	fmt.Fprintln(w, "\nA port's bound is the wait for one lower frame that had begun (blocking), for the\nflow's own queue as if it had the link to itself, and for other queues.")
	grid := NewGrid("ll", "curve", "service")
	for _, curve := range curveMeanings {
		if used[curve[0]] {
			grid.Add(curve[0], curve[1])
		}
	}
	grid.Print(w)
}

// PrintPaths lists paths, one a line.
func PrintPaths(w io.Writer, paths []results.Path) {
	grid := NewGrid("lllrrr", "flow", "destination", "class", "bound", "jitter", "deadline")
	for _, p := range paths {
		grid.Add(p.Flow, p.Destination, p.Class, DelayText(p.DelayUs), DelayText(p.JitterUs), FloorText(p.DeadlineUs))
	}
	fmt.Fprintln(w)
	grid.Print(w)
}

// PrintQueues lists the bounds of each class at each port.
func PrintQueues(w io.Writer, ports []results.Port) {
	bytes := func(b results.Bound) string {
		if !b.Finite() {
			return "unbounded"
		}
		return NumberText(math.Ceil(float64(b))) + " B"
	}
	grid := NewGrid("llrrrr", "port", "class", "load", "bound", "backlog", "buffer")
	for _, p := range ports {
		for _, name := range ClassNames {
			if c, ok := p.Classes[name]; ok {
				grid.Add(p.From+">"+p.To, name, PercentText(c.Utilisation), DelayText(c.DelayUs), bytes(c.BacklogBytes), bytes(c.BufferBytes))
			}
		}
	}
	fmt.Fprintln(w)
	grid.Print(w)
}
