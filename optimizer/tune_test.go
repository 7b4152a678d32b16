package optimizer

import (
	"context"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/blstune/blstune/analysis"
	"github.com/blstune/blstune/analysis/network"
	"github.com/blstune/blstune/configs/netfile"
)

func caseStudy(t testing.TB, sct, rc int, options analysis.Options) Problem {
	t.Helper()
	file, err := netfile.Load("a380", netfile.Overrides{})
	if err != nil {
		t.Fatal(err)
	}
	for i, f := range file.Network.Flows {
		file.Network.Flows[i].Count = [...]int{sct, rc, 1}[f.Class]
	}
	return Problem{Network: file.Network, Analysis: options}
}

var (
	paper    = analysis.Options{Method: analysis.Paper}
	isolated = analysis.Options{Isolate: true}
)

func tune(t testing.TB, problem Problem) *Result {
	t.Helper()
	best, err := Tune(t.Context(), problem)
	if err != nil {
		t.Fatal(err)
	}
	return best
}

func TestEverySeedComesNearTheOptimum(t *testing.T) {
	for _, c := range []struct {
		sct, rc int
		options analysis.Options
		// best is known from a separate implementation; 0 stands for a proof to 0.05%.
		best float64
	}{
		{47, 10, paper, 1640.2e-6}, {70, 6, paper, 754.7e-6},
		{10, 3, paper, 0}, {30, 14, paper, 0}, {57, 10, paper, 0}, {100, 1, paper, 0},
		{47, 10, analysis.Options{}, 0}, {47, 10, isolated, 0}, {70, 11, analysis.Options{}, 0},
	} {
		problem := caseStudy(t, c.sct, c.rc, c.options)
		if c.best == 0 {
			proven := problem
			proven.Search.Gap = 0.0005
			c.best = tune(t, proven).LowerBound
		}
		for seed := range int64(20) {
			problem.Search.Seed = seed
			got := tune(t, problem)
			rc := got.Score.Worst[network.RC]
			if !got.Score.Feasible() || rc > 1.002*c.best || got.Stopped != Certified || got.LowerBound < 0.99*rc || got.LowerBound > rc {
				t.Errorf("%+v, seed %d: %v gives %v, %s above %v", c, seed, got.Shaper, rc, got.Stopped, got.LowerBound)
			}
		}
	}
}

func TestEverySamplerRepeatsAndFollowsItsSeed(t *testing.T) {
	problem := caseStudy(t, 47, 10, paper)
	for name := range samplers {
		problem.Search = Search{Sampler: name, Seed: 7, Trials: 60}
		first, again := tune(t, problem), tune(t, problem)
		problem.Search.Seed = 8
		if other := tune(t, problem); !reflect.DeepEqual(first, again) || reflect.DeepEqual(first.Trials[:60], other.Trials[:60]) {
			t.Errorf("%s does not repeat, or ignores its seed", name)
		}
		if first.Score.Worst[network.RC] > 1.002*1640.2e-6 {
			t.Errorf("%s ends at %v", name, first.Score.Worst)
		}
	}
}

func TestTheBestTrialMeetsTheConstraints(t *testing.T) {
	best := func(sctDeadline float64) string {
		name, top := "", noCandidate.merit
		for trial, ms := range map[string][2]float64{"A": {1.0, 1.8}, "B": {1.9, 1.2}, "C": {2.1, 0.7}, "D": {1.9, 1.5}} {
			score := analysis.Score{Worst: [3]float64{ms[0], ms[1]}, Ratio: [3]float64{ms[0] / sctDeadline, ms[1] / 2}}
			if m := WorstRC.merit(score); m.beats(top) {
				name, top = trial, m
			}
		}
		return name
	}
	if within, nearest := best(2), best(0.5); within != "B" || nearest != "A" {
		t.Errorf("best %s, want B; nearest %s, want A", within, nearest)
	}
	meetsAll := WorstRC.merit(analysis.Score{Worst: [3]float64{1, 5}, Ratio: [3]float64{0.5, 0.9}})
	lowerButLate := WorstRC.merit(analysis.Score{Worst: [3]float64{1, 4}, Ratio: [3]float64{0.5, 1.1}})
	if !meetsAll.beats(lowerButLate) || meetsAll.cost() >= lowerButLate.cost() {
		t.Error("a setting that meets RC's deadlines too should come first")
	}
}

func TestOnlyAFinishedProofSaysThatNothingIsFeasible(t *testing.T) {
	problem := caseStudy(t, 70, 8, paper)
	if got := tune(t, problem); got.Score.Feasible() || !got.Score.Admissible() || !got.NoneFeasible {
		t.Errorf("finished: %+v", got.Score)
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	got, err := Tune(stopped, problem)
	if err != nil || got.Stopped != Interrupted || got.NoneFeasible || got.Shaper.Validate() != nil {
		t.Fatalf("interrupted: %+v, %v", got, err)
	}
}

func TestASearchCutShortGivesItsTrueGap(t *testing.T) {
	problem := caseStudy(t, 47, 10, paper)
	problem.Search.Effort = 1e-9
	if got := tune(t, problem); got.Stopped != WorkLimit || got.LowerBound <= 0 || got.LowerBound > 0.99*got.Score.Worst[network.RC] {
		t.Errorf("%s with a bound of %v", got.Stopped, got.LowerBound)
	}
}

func TestRangesAndStepsAreKept(t *testing.T) {
	problem := caseStudy(t, 47, 10, isolated)
	problem.Search.Space = Space{BW: &Range{0.4, 0.6}, MaxCredit: &Range{3000, 5000}, ResumeCredit: &Range{768, 768}, BWStep: 1. / 64, CreditStep: 256}
	for _, trial := range tune(t, problem).Trials {
		s := trial.Shaper
		if s.BW < 0.4 || s.BW > 0.6 || math.Mod(s.BW*64, 1) != 0 || s.MaxCredit < 3000 || s.MaxCredit > 5000 || math.Mod(s.MaxCredit, 256) != 0 || s.ResumeCredit != 768 {
			t.Fatalf("%v is off the grid", s)
		}
	}
	pinned := network.Shaper{BW: 0.41234, MaxCredit: 1000, ResumeCredit: 900}
	problem.Search.Space = Space{BW: &Range{0.41234, 0.41234}, MaxCredit: &Range{1000, 1000}, ResumeCredit: &Range{900, 900}}
	if got := tune(t, problem); got.Shaper != pinned || got.Stopped != Certified {
		t.Errorf("%v, %s", got.Shaper, got.Stopped)
	}
}

func TestIllPosedSearchesAreRefused(t *testing.T) {
	for want, search := range map[string]Search{
		"reversed":          {Space: Space{BW: &Range{0.6, 0.2}}},
		"outside (0, 1)":    {Space: Space{BW: &Range{0.2, 1}}},
		"L_R must be below": {Space: Space{MaxCredit: &Range{100, 1000}, ResumeCredit: &Range{1000, 2000}}},
		"no multiple":       {Space: Space{BW: &Range{0.31, 0.39}, BWStep: 0.1}},
		"whole number":      {Space: Space{CreditStep: 0.5}},
		"credit NaN":        {Space: Space{MaxCredit: &Range{math.NaN(), 5}}},
		"unknown sampler":   {Sampler: "grid"},
		"unknown objective": {Objective: "best"},
		"gap":               {Gap: 2},
	} {
		if _, err := search.Resolve(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestPortSettingsAnalyseToTheirScore(t *testing.T) {
	problem := caseStudy(t, 47, 10, isolated)
	common := tune(t, problem)
	ports, err := TunePorts(t.Context(), problem, common.Shaper)
	if err != nil {
		t.Fatal(err)
	}
	bounds, err := analysis.Analyze(ports.Network, problem.Analysis)
	if err != nil {
		t.Fatal(err)
	}
	// The two hops differ, so settings of their own must gain something.
	if !bounds.Feasible() || bounds.Score.Worst != ports.Score.Worst || ports.Score.Worst[network.RC] >= common.Score.Worst[network.RC] {
		t.Errorf("per port %v, analysed %v, common %v", ports.Score.Worst, bounds.Score.Worst, common.Score.Worst)
	}
}
