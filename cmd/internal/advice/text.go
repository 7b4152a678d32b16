package advice

import (
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/blstune/blstune/analysis/units"
	"github.com/blstune/blstune/cmd/internal/summary"
	"github.com/blstune/blstune/optimizer"
	"github.com/blstune/blstune/results"
)

// Print writes the decision as text.
func (d *Decision) Print(w io.Writer) {
	r := d.Result
	summary.PrintConditions(w, r.Conditions)
	title := "Best setting"
	if !r.Feasible {
		title = "Nearest setting"
	}
	fmt.Fprintln(w)
	if !*r.Helps && *r.LegacyFeasible && finished(d.Best) {
		fmt.Fprintln(w, "Best choice: plain priority (--no-bls)")
		title = strings.Replace(title, " ", " BLS ", 1)
	}
	if r.PerPort {
		fmt.Fprintf(w, "%ss, for the ports that carry both SCT and RC:\n", title)
		d.printPorts(w)
	} else {
		fmt.Fprintf(w, "%s: %s\n", title, summary.FlagsText(r.BLS))
	}
	d.printAlternatives(w)
	if !r.Feasible {
		summary.PrintVerdict(w, r)
	}
	fmt.Fprintln(w)
	for _, sentence := range r.Advice {
		fmt.Fprintln(w, wrap(sentence, ""))
	}

	fmt.Fprintln(w)
	field := func(name, text string) {
		fmt.Fprintf(w, "%-11s%s\n", name, wrap(text, strings.Repeat(" ", 11)))
	}
	if r.Binding != "" {
		field("Binding", r.Binding)
		field("Tolerance", d.toleranceText())
	}
	field("Proof", d.proofText())
	field("Search", fmt.Sprintf("%s, seed %d, %d evaluations over %s", r.Search.Sampler, r.Search.Seed, r.Search.Evaluations, intervalsText(r.Search.Range)))
}

func (d *Decision) printAlternatives(w io.Writer) {
	r := d.Result
	grid := summary.NewGrid("lrrrrrl", "", "BW", "L_M bit", "L_R bit", "SCT bound", "RC bound", "verdict")
	add := func(name string, a *results.Alternative) {
		if a == nil {
			return
		}
		bw, lm, lr := "-", "-", "-"
		if a.BLS != nil {
			bw, lm, lr = summary.NumberText(a.BLS.BW), summary.NumberText(a.BLS.LMBits), summary.NumberText(a.BLS.LRBits)
		}
		verdict := "not feasible"
		if a.Feasible {
			verdict = "feasible"
		}
		grid.Add(name, bw, lm, lr, summary.DelayText(a.Classes["SCT"].WorstDelayUs), summary.DelayText(a.Classes["RC"].WorstDelayUs), verdict)
	}
	add("plain priority", &results.Alternative{Feasible: *r.LegacyFeasible, Classes: r.Legacy})
	if r.Present != nil && r.Present.BLS == nil {
		add("present, per port", r.Present)
	} else {
		add("present", r.Present)
	}
	add("best common", r.Common)
	if r.PerPort {
		add("per port", &results.Alternative{Feasible: r.Feasible, Classes: r.Classes})
	} else {
		add("tuned", &results.Alternative{BLS: r.BLS, Feasible: r.Feasible, Classes: r.Classes})
	}
	add("tuned, isolated", r.Isolated)
	fmt.Fprintln(w)
	grid.Print(w)
}

// portsShown keeps the text short; --out saves every port.
const portsShown = 24

func (d *Decision) printPorts(w io.Writer) {
	net, tuned := d.Analysis.Network, 0
	grid := summary.NewGrid("lrrr", "port", "BW", "L_M bit", "L_R bit")
	for i, port := range net.Ports {
		if s := port.BLS.Shaper; s != nil {
			if tuned++; tuned <= portsShown {
				grid.Add(net.PortName(i), summary.NumberText(s.BW), summary.NumberText(s.MaxCredit), summary.NumberText(s.ResumeCredit))
			}
		}
	}
	grid.Print(w)
	if tuned > portsShown {
		fmt.Fprintf(w, "  and %d more, which --out saves\n", tuned-portsShown)
	}
}

var cutShort = map[string]string{
	"interrupted": "The search was interrupted.",
	"timeout":     "The search reached its timeout.",
	"work-limit":  "The search reached its work limit; --timeout lifts that.",
	"resolution":  "The rest of the gap lies between two printable settings.",
}

func (d *Decision) proofText() string {
	s, setting := d.Result.Search, "setting"
	if d.Result.PerPort {
		setting = "common setting"
	}
	bound := summary.FloorText(s.LowerBound)
	if d.Best.Search.Objective == optimizer.WorstRatio {
		bound = fmt.Sprintf("%.4f", math.Floor(float64(s.LowerBound)*1e4)/1e4)
	}
	claim := fmt.Sprintf("brings %s below %s", objectiveName(d.Best.Search.Objective), bound)
	if s.Gap.Finite() {
		claim += " (gap " + units.FormatPercentUp(float64(s.Gap)) + ")"
	}
	switch {
	case !s.LowerBound.Finite():
		claim = "meets the rate constraints and SCT's deadlines"
	case d.Best.Score.Admissible() && !d.Best.Score.Feasible():
		claim = "meets the same classes' deadlines and " + claim
	default:
		setting = "feasible " + setting
	}
	return fmt.Sprintf("no %s in the range %s. %s", setting, claim, cutShort[s.Stopped])
}

func intervalsText(intervals map[string]results.Interval) string {
	text := func(key string) string {
		i := intervals[key]
		if i.Min == i.Max {
			return summary.NumberText(i.Min)
		}
		return summary.NumberText(i.Min) + "–" + summary.NumberText(i.Max)
	}
	return fmt.Sprintf("BW %s, L_M %s bit, L_R %s bit", text(bwKey), text(lmKey), text(lrKey))
}
