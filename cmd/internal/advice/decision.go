// Package advice turns a search into a decision: the best setting, its
// alternatives, what binds it and how far it may move.
package advice

import (
	"context"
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

	problem optimizer.Problem
	// isolated is the same search with SCT isolated, once it has been needed.
	isolated *optimizer.Result
}

// Decide tunes the problem, whose options must be resolved. If ctx ends, it
// reports the best that it has.
func Decide(ctx context.Context, problem optimizer.Problem, perPort bool) (*Decision, error) {
	d := &Decision{problem: problem}
	if err := d.tuneCommon(ctx); err != nil {
		return nil, err
	}
	common, search := d.Analysis, describeSearch(ctx, d.Best)
	if perPort {
		ports, err := optimizer.TunePorts(ctx, problem, d.Best.Shaper)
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
	return d, d.advise(ctx, common)
}

// tuneCommon finds the best common setting. Of two that are equally good, it
// takes the one that does not lean on RC's contracts.
func (d *Decision) tuneCommon(ctx context.Context) (err error) {
	if d.Best, err = optimizer.Tune(ctx, d.problem); err != nil {
		return err
	}
	if d.Analysis, err = d.analyse(&d.Best.Shaper, d.problem.Analysis); err != nil {
		return err
	}
	if _, err := d.checkIsolation(ctx); err != nil || d.isolated == nil || !d.isolated.Score.Feasible() {
		return err
	}
	safer, err := d.analyse(&d.isolated.Shaper, d.problem.Analysis)
	if objective := d.Best.Search.Objective; err == nil && objective.Of(safer.Score) <= objective.Of(d.Best.Score) {
		d.Analysis, d.Best.Shaper, d.Best.Score = safer, d.isolated.Shaper, safer.Score
	}
	return err
}

func (d *Decision) analyse(s *network.Shaper, options analysis.Options) (summary.Analysis, error) {
	return summary.Analyze(d.problem.Network.WithShaper(s), options)
}

func (d *Decision) isolatedProblem() optimizer.Problem {
	problem := d.problem
	problem.Analysis.Isolate = true
	return problem
}

// checkIsolation reports whether SCT's deadlines hold only while RC keeps its
// contracts. If so, and there is time, it makes sure of the isolated search.
func (d *Decision) checkIsolation(ctx context.Context) (leans bool, err error) {
	alone, err := analysis.Analyze(d.Analysis.Network, d.isolatedProblem().Analysis)
	if err != nil {
		return false, err
	}
	leans = d.Analysis.Score.Admissible() && (math.IsInf(alone.Score.Worst[network.SCT], 1) || !alone.Score.Meets(network.SCT))
	if leans && d.isolated == nil && ctx.Err() == nil {
		d.isolated, err = optimizer.Tune(ctx, d.isolatedProblem())
	}
	return leans, err
}

func (d *Decision) say(sentence string) { d.Result.Advice = append(d.Result.Advice, sentence) }

func (d *Decision) advise(ctx context.Context, common summary.Analysis) error {
	legacy, err := summary.AddLegacy(d.Result, d.Analysis)
	if err != nil {
		return err
	}
	sentence, helps := comparison(d.Best, d.Analysis.Score, legacy)
	d.say(sentence)
	d.Result.Helps = &helps
	if d.Result.PerPort {
		d.say(perPortGain(d.Best.Search.Objective, d.Analysis.Score, common.Score))
	}
	if !d.Analysis.Feasible() {
		d.say(shortfall(d.Best, d.Result.PerPort))
	}
	if !d.Analysis.Score.Admissible() || !helps {
		return nil
	}
	if !d.Result.PerPort && finished(d.Best) {
		if err := d.addSensitivity(); err != nil {
			return err
		}
	}
	if ranksSCTBelowRC(d.Analysis) {
		d.say("In effect this setting ranks SCT below RC: SCT's bound is that of the lower class.")
	}
	return d.addIsolated(ctx)
}

func (d *Decision) addIsolated(ctx context.Context) error {
	const leaning = "SCT meets its deadlines only while RC keeps its contracts. "
	switch leans, err := d.checkIsolation(ctx); {
	case err != nil:
		return err
	case !leans:
		d.say("By the shaper's guarantee, SCT meets its deadlines even if RC never stops sending.")
		return nil
	case d.isolated == nil:
		d.say(leaning + "Run tune with --isolate for a setting that does not lean on them.")
		return nil
	}
	a, err := d.analyse(&d.isolated.Shaper, d.isolatedProblem().Analysis)
	if err != nil {
		return err
	}
	d.Result.Isolated = a.Alternative()
	switch {
	case a.Feasible():
		d.say(leaning + "The isolated setting does not lean on them: " + summary.FlagsText(d.Result.Isolated.BLS) + " --isolate")
	case d.isolated.NoneFeasible:
		d.say(leaning + "No isolated setting in the range meets every constraint.")
	default:
		d.say(leaning + "The search found no isolated setting that meets every constraint.")
	}
	return nil
}
