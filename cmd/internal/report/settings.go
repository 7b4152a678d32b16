package report

import (
	"fmt"
	"math"
	"strings"

	"github.com/blstune/blstune/analysis/units"
	"github.com/blstune/blstune/cmd/internal/summary"
	"github.com/blstune/blstune/results"
)

func observedText(us *float64) string {
	if us == nil {
		return "-"
	}
	return summary.DelayText(results.Bound(*us))
}

func classesOf(r *results.Result) []string {
	var present []string
	for _, name := range summary.ClassNames {
		if _, ok := r.Classes[name]; ok {
			present = append(present, name)
		}
	}
	return present
}

// comparison puts the result's setting beside plain priority and any others.
func comparison(r *results.Result) grid {
	classes, header := classesOf(r), []string{"", "Setting", "Verdict"}
	for _, class := range classes {
		header = append(header, "Worst "+class+" bound")
	}
	g := newGrid("", "lllrrr", header...)
	add := func(style, name, setting string, a *results.Alternative) {
		texts := []string{name, setting, "not feasible"}
		if a.Feasible {
			texts[2] = "feasible"
		}
		for _, class := range classes {
			texts = append(texts, summary.DelayText(a.Classes[class].WorstDelayUs))
		}
		g.add(style, texts...)
	}

	addPlain := func(style string) {
		add(style, "Plain priority", "no BLS", &results.Alternative{Feasible: *r.LegacyFeasible, Classes: r.Legacy})
	}

	own, setting := &results.Alternative{Feasible: r.Feasible, Classes: r.Classes}, summary.SettingText(r.BLS)
	if r.PerPort {
		setting = "differs from port to port"
	} else if r.BLS != nil {
		g.Note = "As flags: " + summary.FlagsText(r.BLS)
	}
	if plainIsTheChoice(r) {
		addPlain("main")
		add("", "Best BLS setting", setting, own)
		g.Note = "The rest of this page describes the best BLS setting. " + g.Note
	} else {
		name := "This setting"
		if r.Search != nil {
			name = "Best setting"
		}
		add("main", name, setting, own)
		if r.Legacy != nil && r.LegacyFeasible != nil {
			addPlain("")
		}
	}
	for _, other := range []struct {
		name string
		*results.Alternative
	}{{"Present setting", r.Present}, {"Best isolated setting", r.Isolated}, {"Best common setting", r.Common}} {
		switch {
		case other.Alternative == nil:
		case other.BLS == nil:
			add("", other.name, "differs from port to port", other.Alternative)
		default:
			add("", other.name, summary.SettingText(other.BLS), other.Alternative)
		}
	}
	return g
}

func classGrid(r *results.Result) grid {
	header := []string{"Class", "Flows", "Load on its busiest link", "Worst bound", "Least slack"}
	if r.Legacy != nil {
		header = append(header, "Against plain priority")
	}
	if r.Simulation != nil {
		header = append(header, "Longest simulated")
	}
	g := newGrid("Classes", "lrrrrrr", header...)
	for _, name := range classesOf(r) {
		c := r.Classes[name]
		texts := []string{name, fmt.Sprint(c.Flows), summary.PercentText(c.Utilisation), summary.DelayText(c.WorstDelayUs), summary.FloorText(c.SlackUs)}
		if r.Legacy != nil {
			texts = append(texts, changeText(r.Legacy[name].WorstDelayUs, c.WorstDelayUs))
		}
		if r.Simulation != nil {
			texts = append(texts, observedText(c.ObservedUs))
		}
		g.add(failsIf(c.SlackUs < 0 || !c.WorstDelayUs.Finite()), texts...)
	}
	return g
}

func changeText(from, to results.Bound) string {
	if !from.Finite() || !to.Finite() || from <= 0 {
		return "-"
	}
	switch percent := math.Round(1000*float64(to/from-1)) / 10; {
	case percent > 0:
		return summary.NumberText(percent) + "% higher"
	case percent < 0:
		return summary.NumberText(-percent) + "% lower"
	}
	return "the same"
}

func searchGrid(r *results.Result) grid {
	s := r.Search
	g := newGrid("How good the setting is", "ll", "", "")
	g.add("", "Search", fmt.Sprintf("objective %s; sampler %s, seed %d; %d evaluations; ended: %s", s.Objective, s.Sampler, s.Seed, s.Evaluations, s.Stopped))
	proof := "none: a better setting may exist"
	switch {
	case s.NoneFeasible:
		proof = "no setting in the range meets every constraint"
	case s.Gap.Finite() && s.LowerBound.Finite() && s.LowerBound > 0:
		limit := summary.NumberText(math.Floor(float64(s.LowerBound)*1e4) / 1e4)
		if s.LowerBoundUs.Finite() {
			limit = summary.FloorText(s.LowerBoundUs)
		}
		proof = fmt.Sprintf("no feasible setting in the range brings the objective below %s, a gap of %s", limit, units.FormatPercentUp(float64(s.Gap)))
	}
	if r.PerPort {
		proof = "for one setting on all ports only; " + proof
	}
	g.add("", "Certificate", proof)
	for _, line := range [][2]string{
		{"Range searched", intervalsText(s.Range)},
		{"Binding constraint", r.Binding},
		{"Each may move alone within", intervalsText(r.Tolerance)},
	} {
		if line[1] != "" {
			g.add("", line[0], line[1])
		}
	}
	g.Header = nil
	return g
}

func intervalsText(intervals map[string]results.Interval) string {
	var parts []string
	for _, p := range [][3]string{{"bw", "BW", ""}, {"lm_bits", "L_M", " bit"}, {"lr_bits", "L_R", " bit"}} {
		if in, ok := intervals[p[0]]; ok {
			parts = append(parts, p[1]+" "+summary.NumberText(in.Min)+" to "+summary.NumberText(in.Max)+p[2])
		}
	}
	return strings.Join(parts, "; ")
}
