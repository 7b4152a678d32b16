package advice

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/blstune/blstune/analysis"
	"github.com/blstune/blstune/analysis/network"
	"github.com/blstune/blstune/cmd/internal/summary"
	"github.com/blstune/blstune/optimizer"
	"github.com/blstune/blstune/results"
)

// The keys of a result's tolerance and range.
const (
	bwKey = "bw"
	lmKey = "lm_bits"
	lrKey = "lr_bits"
)

// parameter is one of a setting's three numbers, with how far a scan may take it.
type parameter struct {
	key            string
	field          func(*network.Shaper) *float64
	step, min, max float64
}

func parameters(best *optimizer.Result) []parameter {
	s, space := best.Shaper, best.Search.Space
	bwStep, creditStep := cmp.Or(space.BWStep, 1e-4), cmp.Or(space.CreditStep, 1)
	return []parameter{
		{bwKey, func(s *network.Shaper) *float64 { return &s.BW }, bwStep, min(0.01, s.BW), max(0.99, s.BW)},
		{lmKey, func(s *network.Shaper) *float64 { return &s.MaxCredit }, creditStep, s.ResumeCredit + creditStep, max(best.Range.Max.MaxCredit, 2*s.MaxCredit)},
		{lrKey, func(s *network.Shaper) *float64 { return &s.ResumeCredit }, creditStep, 0, s.MaxCredit - creditStep},
	}
}

// moved returns s with the parameter moved by whole steps.
func (p parameter) moved(s network.Shaper, steps float64) *network.Shaper {
	*p.field(&s) = summary.Tidy(*p.field(&s) + steps*p.step)
	return &s
}

// reach returns how many steps, signed, the parameter can go towards limit
// before holds first fails. The scan's strides grow by a quarter, so it could
// miss a failing stretch that is shorter than one.
func (p parameter) reach(s network.Shaper, limit float64, holds func(*network.Shaper) bool) float64 {
	distance := (limit - *p.field(&s)) / p.step
	sign, most := math.Copysign(1, distance), math.Floor(math.Abs(distance)+1e-6)
	good, bad := 0.0, most+1
	for bad-good > 1 {
		next := math.Floor((good + bad) / 2)
		if bad > most {
			next = min(most, math.Floor(1.25*good)+1)
		}
		if holds(p.moved(s, sign*next)) {
			good = next
		} else {
			bad = next
		}
	}
	return sign * good
}

// addSensitivity finds how far each parameter can move alone, and what binds.
func (d *Decision) addSensitivity(problem optimizer.Problem) error {
	evaluator, err := analysis.Prepare(problem.Network, problem.Analysis)
	if err != nil {
		return err
	}
	shaper := d.Best.Shaper
	holds := func(s *network.Shaper) bool {
		score := evaluator.Evaluate(s)
		return score.Feasible() || !d.Best.Score.Feasible() && score.Admissible()
	}
	d.Result.Tolerance = map[string]results.Interval{}
	params := parameters(d.Best)
	for _, p := range params {
		d.Result.Tolerance[p.key] = results.Interval{
			Min: *p.field(p.moved(shaper, p.reach(shaper, p.min, holds))),
			Max: *p.field(p.moved(shaper, p.reach(shaper, p.max, holds))),
		}
	}

	// Less BW is what helps RC, so the constraint that fails just below is the one that binds.
	bw, lowest := params[0], shaper
	lowest.BW = d.Result.Tolerance[bwKey].Min
	if failing := bw.moved(lowest, -1); failing.BW >= bw.min && shaper.BW-lowest.BW <= 0.01*shaper.BW {
		a, err := summary.Analyze(problem.Network.WithShaper(failing), problem.Analysis)
		if err != nil {
			return err
		}
		d.Result.Binding = constraintName(a, d.Best.Score.Feasible())
	}
	d.Result.Binding = cmp.Or(d.Result.Binding, rangeEdges(d.Best))
	return nil
}

// constraintName names an analysis's first violation, passing over RC's and
// BE's deadlines unless they count.
func constraintName(a summary.Analysis, allDeadlinesCount bool) string {
	first := slices.IndexFunc(a.Violations, func(v analysis.Violation) bool {
		return allDeadlinesCount || v.Kind != analysis.DeadlineViolation || v.Class == network.SCT
	})
	if first < 0 {
		return ""
	}
	return summary.ConstraintText(a.Violation(a.Violations[first]))
}

// rangeEdges says which ends of the searched range the setting has reached.
func rangeEdges(best *optimizer.Result) string {
	s, box := best.Shaper, best.Range
	var edges []string
	for _, edge := range []struct {
		reached bool
		name    string
	}{
		{s.BW == box.Min.BW, "BW at its lower end"},
		{s.BW == box.Max.BW && box.Min.BW < box.Max.BW, "BW at its upper end"},
		{s.MaxCredit == box.Min.MaxCredit, "L_M at its lower end"},
		{s.MaxCredit == box.Max.MaxCredit && box.Min.MaxCredit < box.Max.MaxCredit, "L_M at its upper end"},
	} {
		if edge.reached {
			edges = append(edges, edge.name)
		}
	}
	if len(edges) == 0 {
		return "no deadline: the objective has its least value here"
	}
	return fmt.Sprintf("no deadline, only the search range (%s)", strings.Join(edges, ", "))
}
