// Package summary turns bounds into the saved form of a result, and that into text.
package summary

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/blstune/blstune/analysis"
	"github.com/blstune/blstune/analysis/network"
	"github.com/blstune/blstune/results"
)

// Analysis is a network with its bounds.
type Analysis struct {
	Network *network.Network
	*analysis.Bounds
}

// Analyze bounds a network under its own settings.
func Analyze(net *network.Network, options analysis.Options) (Analysis, error) {
	bounds, err := analysis.Analyze(net, options)
	return Analysis{net, bounds}, err
}

// Result returns all but the long lists, which PortList and PathList give.
func (a Analysis) Result(command string) *results.Result {
	shaper, common := CommonShaper(a.Network)
	r := &results.Result{
		Schema: results.Schema, Command: command, Conditions: Conditions(a.Network, a.Options),
		Feasible: a.Feasible(), BLS: Setting(shaper), PerPort: !common,
		Classes: a.ClassMap(), Violations: make([]results.Violation, len(a.Violations)), WorstPaths: []results.Path{},
	}
	if !common {
		r.BLS = Setting(a.Network.BLS)
	}
	for i, v := range a.Violations {
		r.Violations[i] = a.Violation(v)
	}
	for _, class := range a.Classes {
		if class.Flows > 0 {
			r.WorstPaths = append(r.WorstPaths, a.Explain(class.WorstPath))
		}
	}
	return r
}

// Conditions states a network's parameters and the resolved options.
func Conditions(net *network.Network, options analysis.Options) results.Conditions {
	return results.Conditions{
		Method: string(options.Method), Proven: options.Method.Proven(),
		Isolate: options.Isolate, Margin: options.Margin, Network: Describe(net),
	}
}

// Describe counts a network's parts and lists its rates and latencies.
func Describe(net *network.Network) results.Network {
	d := results.Network{Name: net.Name, OverheadBytes: net.Overhead / 8, SwitchLatenciesUs: []float64{}}
	for _, node := range net.Nodes {
		if node.Switch {
			d.Switches++
			d.SwitchLatenciesUs = append(d.SwitchLatenciesUs, float64(results.Micros(node.Latency)))
		} else {
			d.EndSystems++
		}
	}
	for _, port := range net.Ports {
		d.LinkRatesBps = append(d.LinkRatesBps, port.Rate)
	}
	for i := range net.Flows {
		d.Flows += net.Flows[i].Count
		d.Paths += net.Flows[i].Count * len(net.Flows[i].Paths)
	}
	slices.Sort(d.LinkRatesBps)
	slices.Sort(d.SwitchLatenciesUs)
	d.LinkRatesBps, d.SwitchLatenciesUs = slices.Compact(d.LinkRatesBps), slices.Compact(d.SwitchLatenciesUs)
	return d
}

// CommonShaper returns the setting of the switch ports, if they all have the same.
func CommonShaper(net *network.Network) (shaper *network.Shaper, common bool) {
	shaper, first := net.BLS, true
	for i, port := range net.Ports {
		own := net.Shaper(i)
		switch {
		case !net.Nodes[port.From].Switch:
		case first:
			shaper, first = own, false
		case (own == nil) != (shaper == nil) || own != nil && *own != *shaper:
			return nil, false
		}
	}
	return shaper, true
}

// HasShaper reports whether any port of the network has a BLS.
func HasShaper(net *network.Network) bool {
	shaper, common := CommonShaper(net)
	return shaper != nil || !common
}

// ClassMap sums up the classes that are present.
func (a Analysis) ClassMap() map[string]results.Class {
	classes := map[string]results.Class{}
	for class, c := range a.Classes {
		if c.Flows > 0 {
			classes[network.Class(class).String()] = results.Class{
				Flows: c.Flows, Utilisation: Tidy(c.Utilisation),
				WorstDelayUs: results.Micros(a.Paths[c.WorstPath].Delay), SlackUs: MicrosBelow(a.Paths[c.CriticalPath].Slack),
			}
		}
	}
	return classes
}

// Alternative returns the short form that stands beside another result.
func (a Analysis) Alternative() *results.Alternative {
	shaper, _ := CommonShaper(a.Network)
	return &results.Alternative{BLS: Setting(shaper), Feasible: a.Feasible(), Classes: a.ClassMap()}
}

// Violation names a violation's port or flow, and says by how much it fails.
func (a Analysis) Violation(v analysis.Violation) results.Violation {
	r := results.Violation{Kind: string(v.Kind), Class: v.Class.String(), Value: results.Unbounded, Limit: results.Unbounded}
	for _, port := range v.Ports {
		r.Ports = append(r.Ports, a.Network.PortName(port))
	}
	switch v.Kind {
	case analysis.RateViolation:
		r.Value, r.Limit = results.Bound(Tidy(v.Value)), results.Bound(Tidy(v.Limit))
		r.Message = fmt.Sprintf("port %s: %v's load of %s exceeds the %s that it is guaranteed, by %s of the link",
			r.Ports[0], v.Class, PercentText(v.Value), PercentText(v.Limit), PercentText(v.Value-v.Limit))
	case analysis.CycleViolation:
		r.Message = fmt.Sprintf("%v is unbounded: its bounds diverge on the cycle of ports %s", v.Class, list(r.Ports, 20))
	case analysis.DeadlineViolation:
		path := a.path(v.Path)
		r.Flow, r.Destination, r.Value, r.Limit = path.Flow, path.Destination, path.DelayUs, results.Micros(v.Limit)
		limit := "the deadline of " + DelayText(path.DeadlineUs)
		if a.Options.Margin > 0 {
			limit += ", " + DelayText(r.Limit) + " with the margin,"
		}
		r.Message = fmt.Sprintf("%v flow %s to %s: unbounded, against %s", v.Class, r.Flow, r.Destination, strings.TrimSuffix(limit, ","))
		if r.Value.Finite() {
			r.Message = fmt.Sprintf("%v flow %s to %s: the bound of %s exceeds %s by %s",
				v.Class, r.Flow, r.Destination, DelayText(r.Value), limit, DelayText(r.Value-r.Limit))
		}
	}
	return r
}

// Verdict is ok, deadline or overload, as tables spell it.
func Verdict(s analysis.Score) string {
	switch {
	case !s.Stable():
		return "overload"
	case !s.Feasible():
		return "deadline"
	}
	return "ok"
}

// Setting returns the saved form of a shaper; nil stays nil.
func Setting(s *network.Shaper) *results.Setting {
	if s == nil {
		return nil
	}
	return &results.Setting{BW: s.BW, LMBits: s.MaxCredit, LRBits: s.ResumeCredit}
}

// SettingCells fills the columns bw, lm_bits and lr_bits; they stay empty for nil.
func SettingCells(s *results.Setting) []results.Cell {
	if s == nil {
		return make([]results.Cell, 3)
	}
	return []results.Cell{results.Number(s.BW), results.Number(s.LMBits), results.Number(s.LRBits)}
}

// MicrosBelow is results.Micros for what must be rounded down: slacks and lower bounds.
func MicrosBelow(seconds float64) results.Bound { return 0 - results.Micros(-seconds) }

// Tidy drops floating-point noise from a share or a size.
func Tidy(x float64) float64 {
	if math.Abs(x) > 1e6 {
		return math.Round(x*1e3) / 1e3
	}
	return math.Round(x*1e9) / 1e9
}

// AddLegacy puts beside r the same network under plain priority, and returns its score.
func AddLegacy(r *results.Result, a Analysis) (analysis.Score, error) {
	legacy, err := Analyze(a.Network.WithShaper(nil), a.Options)
	if err != nil {
		return analysis.Score{}, err
	}
	r.Legacy, r.LegacyFeasible = legacy.ClassMap(), new(legacy.Feasible())
	return legacy.Score, nil
}

// ScoreCells fills the columns sct_delay_us, rc_delay_us and verdict.
func ScoreCells(s analysis.Score) []results.Cell {
	return []results.Cell{
		boundCell(results.Micros(s.Worst[network.SCT])), boundCell(results.Micros(s.Worst[network.RC])), results.Text(Verdict(s)),
	}
}
