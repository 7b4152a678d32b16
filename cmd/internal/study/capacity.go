package study

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/blstune/blstune/analysis"
	"github.com/blstune/blstune/analysis/network"
	"github.com/blstune/blstune/cmd/internal/summary"
	"github.com/blstune/blstune/optimizer"
	"github.com/blstune/blstune/results"
)

// Growth asks how much of one class fits, the others staying as they are.
type Growth struct {
	// Problem's network holds the setting of the mode Fixed. Its search serves
	// the mode Tuned, which looks for any setting that meets every constraint.
	optimizer.Problem
	Class network.Class
	Mode  Mode
	// Quick takes steps of 0.1% of the link, not 0.01%, and spends little on proofs.
	Quick bool
}

// Capacity is the largest load that meets every constraint.
type Capacity struct {
	// Fits is false if a constraint fails even with none of the class.
	Fits        bool    `json:"fits"`
	Utilisation float64 `json:"utilisation"`
	// Load is the same as a flag's value.
	Load Load             `json:"load"`
	BLS  *results.Setting `json:"bls"`
	// Limit names the constraint that fails at the next larger load.
	Limit string `json:"limit"`
	// Proven says that no setting in the range carries that next load. It is
	// always true for one given setting.
	Proven bool `json:"proven"`
}

// Text prints the load reached.
func (c Capacity) Text() string {
	if !c.Fits {
		return "none"
	}
	return summary.PercentText(c.Utilisation)
}

// CapacityColumns are the columns that Capacity.Row fills.
var CapacityColumns = []string{"class", "mode", "utilisation_pct", "bw", "lm_bits", "lr_bits", "limit", "limit_proven"}

// Row returns the capacity as a row of a table.
func (c Capacity) Row(class network.Class, mode Mode) []results.Cell {
	var load results.Cell
	if c.Fits {
		load = Percent(c.Utilisation)
	}
	return slices.Concat([]results.Cell{results.Text(class.String()), results.Text(string(mode)), load},
		summary.SettingCells(c.BLS), []results.Cell{results.Text(c.Limit), summary.YesOrNo(c.Proven)})
}

// ParseGrowingClass reads sct or rc.
func ParseGrowingClass(name string) (network.Class, error) {
	class, err := network.ParseClass(name)
	if err != nil || class == network.BE {
		return 0, fmt.Errorf("%q cannot grow; write sct or rc", name)
	}
	return class, nil
}

// probe is the answer at one load.
type probe struct {
	net      *network.Network // with the load and the setting
	feasible bool
	proven   bool
}

// FindCapacity bisects on the class's share of its busiest link. The load that
// it returns was analysed and fits, and one step more was analysed and does not.
func FindCapacity(ctx context.Context, g Growth) (Capacity, error) {
	steps := 10_000
	if g.Quick {
		steps = 1000
	}
	var fitting, failing probe
	low, high := -1, steps+2 // steps+1 passes 100%, but whole flows may round that down
	for high-low > 1 {
		// The first two probes settle at once a network in which nothing fits.
		step := (low + high) / 2
		if low < 1 {
			step = low + 1
		}
		p, err := g.probe(ctx, makeLoad(100*float64(step)/float64(steps), "%"), fitting)
		switch {
		case err != nil:
			return Capacity{}, err
		case p.feasible:
			low, fitting = step, p
		default:
			high, failing = step, p
		}
	}
	return g.describe(fitting, failing)
}

func (g Growth) probe(ctx context.Context, load Load, lastFit probe) (probe, error) {
	net, err := WithClassLoad(g.Network, g.Class, load)
	if err != nil {
		return probe{}, err
	}
	tunable := g.Mode == Tuned && CheckShapeable(net) == nil
	switch {
	case tunable && lastFit.net != nil && lastFit.net.BLS != nil:
		net = net.WithShaper(lastFit.net.BLS) // often still good, which saves a search
	case g.Mode != Fixed:
		net = net.WithShaper(nil)
	}
	bounds, err := analysis.Analyze(net, g.Analysis)
	if err != nil {
		return probe{}, err
	}
	if !tunable || net.BLS != nil && bounds.Feasible() {
		return probe{net, bounds.Feasible(), true}, ctx.Err()
	}

	// With a gap of 100%, the certificate only looks for a feasible setting.
	problem := g.Problem
	problem.Network = net
	problem.Search.Objective, problem.Search.Gap, problem.Search.Effort = optimizer.WorstRatio, 1, 0.01
	if g.Quick {
		problem.Search.Effort /= 20
	}
	best, err := optimizer.Tune(ctx, problem)
	if err != nil {
		return probe{}, err
	}
	return probe{net.WithShaper(&best.Shaper), best.Score.Feasible(), best.NoneFeasible}, ctx.Err()
}

func (g Growth) describe(fitting, failing probe) (Capacity, error) {
	c := Capacity{Limit: "the link's rate", Proven: true}
	if fitting.net != nil {
		shaper, _ := summary.CommonShaper(fitting.net)
		c.Fits, c.Utilisation, c.BLS = true, summary.Tidy(fitting.net.Utilisation(g.Class)), summary.Setting(shaper)
		c.Load = makeLoad(math.Ceil(c.Utilisation*1e4-1e-4)/100, "%")
	}
	if failing.net != nil {
		a, err := summary.Analyze(failing.net, g.Analysis)
		if err != nil {
			return c, err
		}
		c.Limit, c.Proven = summary.ConstraintText(a.Violation(a.Violations[0])), failing.proven
	}
	return c, nil
}
