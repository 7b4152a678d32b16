// Package advice turns a search into a decision: the best setting, its
// alternatives, what binds it and how far it may move.
package advice

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/blstune/blstune/analysis"
	"github.com/blstune/blstune/analysis/network"
	"github.com/blstune/blstune/cmd/internal/summary"
	"github.com/blstune/blstune/optimizer"
	"github.com/blstune/blstune/results"
)

// Decision is all that tune reports.
type Decision struct {
	Result *results.Result
	// Analysis is that of the chosen settings, made afresh from their printed values.
	Analysis summary.Analysis
	// Best is the search for a common setting.
	Best *optimizer.Result
}

// Decide tunes the problem, whose options must be resolved. If ctx ends, it
// reports the best that it has.
func Decide(ctx context.Context, problem optimizer.Problem, perPort bool) (*Decision, error) {
	best, err := optimizer.Tune(ctx, problem)
	if err != nil {
		return nil, err
	}
	search := describeSearch(ctx, best)
	common, err := summary.Analyze(problem.Network.WithShaper(&best.Shaper), problem.Analysis)
	if err != nil {
		return nil, err
	}
	d := &Decision{Best: best, Analysis: common}
	if perPort {
		ports, err := optimizer.TunePorts(ctx, problem, best.Shaper)
		if err != nil {
			return nil, err
		}
		search.Evaluations += ports.Evaluations
		if d.Analysis, err = summary.Analyze(ports.Network, problem.Analysis); err != nil {
			return nil, err
		}
	}

	d.Result = d.Analysis.Result("tune")
	d.Result.Search = search
	if perPort {
		d.Result.PerPort, d.Result.Common = true, common.Alternative()
	}
	if summary.HasShaper(problem.Network) {
		present, err := summary.Analyze(problem.Network, problem.Analysis)
		if err != nil {
			return nil, err
		}
		d.Result.Present = present.Alternative()
	}
	return d, d.advise(ctx, problem, common)
}

func (d *Decision) advise(ctx context.Context, problem optimizer.Problem, common summary.Analysis) error {
	legacy, err := summary.AddLegacy(d.Result, d.Analysis)
	if err != nil {
		return err
	}
	d.say(comparison(d.Best.Search.Objective, d.Analysis.Score, legacy))
	if d.Result.PerPort {
		d.say(perPortGain(d.Best.Search.Objective, d.Analysis.Score, common.Score))
	}
	if !d.Analysis.Feasible() {
		d.say(shortfall(d.Best, d.Result.PerPort))
	}
	if !d.Best.Score.Admissible() {
		return nil
	}
	if !d.Result.PerPort {
		if err := d.addSensitivity(problem); err != nil {
			return err
		}
	}
	if ranksSCTBelowRC(d.Analysis) {
		d.say("In effect this setting ranks SCT below RC: SCT's bound is that of the lower class.")
	}
	return d.addIsolated(ctx, problem)
}

func (d *Decision) say(sentence string) { d.Result.Advice = append(d.Result.Advice, sentence) }

// addIsolated searches again if SCT's deadlines hold only while RC keeps its contracts.
func (d *Decision) addIsolated(ctx context.Context, problem optimizer.Problem) error {
	problem.Analysis.Isolate = true
	alone, err := analysis.Analyze(d.Analysis.Network, problem.Analysis)
	if err != nil {
		return err
	}
	if !math.IsInf(alone.Score.Worst[network.SCT], 1) && alone.Score.Meets(network.SCT) {
		d.say("SCT meets its deadlines even if RC never stops sending.")
		return nil
	}
	const leans = "SCT meets its deadlines only while RC keeps its contracts. "
	if ctx.Err() != nil {
		d.say(leans + "Run tune with --isolate for a setting that does not lean on them.")
		return nil
	}
	isolated, err := optimizer.Tune(ctx, problem)
	if err != nil {
		return err
	}
	a, err := summary.Analyze(problem.Network.WithShaper(&isolated.Shaper), problem.Analysis)
	if err != nil {
		return err
	}
	d.Result.Isolated = a.Alternative()
	switch {
	case a.Feasible():
		d.say(leans + "The isolated setting does not lean on them: " + summary.FlagsText(d.Result.Isolated.BLS) + " --isolate")
	case isolated.NoneFeasible:
		d.say(leans + "No isolated setting in the range meets every constraint.")
	default:
		d.say(leans + "The search found no isolated setting that meets every constraint.")
	}
	return nil
}

func describeSearch(ctx context.Context, best *optimizer.Result) *results.Search {
	objective, low, high := best.Search.Objective, best.Range.Min, best.Range.Max
	s := &results.Search{
		Sampler: string(best.Search.Sampler), Seed: best.Search.Seed, Evaluations: best.Evaluations,
		Objective: string(objective), Stopped: string(best.Stopped), NoneFeasible: best.NoneFeasible,
		Value: inUnit(objective, objective.Of(best.Score)), LowerBound: lowerBound(best),
		LowerBoundUs: results.Unbounded, Gap: results.Unbounded,
		Range: map[string]results.Interval{
			bwKey: {Min: low.BW, Max: high.BW},
			lmKey: {Min: low.MaxCredit, Max: high.MaxCredit},
			lrKey: {Min: low.ResumeCredit, Max: high.ResumeCredit},
		},
	}
	if objective != optimizer.WorstRatio {
		s.LowerBoundUs = s.LowerBound
	}
	if value := objective.Of(best.Score); best.Score.Admissible() && value > 0 {
		s.Gap = results.Bound(summary.Tidy(1 - best.LowerBound/value))
	}
	if best.Stopped == optimizer.Interrupted && errors.Is(ctx.Err(), context.DeadlineExceeded) {
		s.Stopped = "timeout"
	}
	return s
}

// inUnit turns an objective's value into µs, unless it is a ratio.
func inUnit(o optimizer.Objective, value float64) results.Bound {
	if o == optimizer.WorstRatio {
		return results.Bound(summary.Tidy(value))
	}
	return results.Micros(value)
}

func lowerBound(best *optimizer.Result) results.Bound {
	return 0 - inUnit(best.Search.Objective, -best.LowerBound) // rounded down
}

func valueText(o optimizer.Objective, value float64) string {
	if o == optimizer.WorstRatio && !math.IsInf(value, 1) {
		return fmt.Sprintf("%.4f", value)
	}
	return summary.DelayText(results.Micros(value))
}
