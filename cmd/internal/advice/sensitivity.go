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

// anyCredit, in bits, stands for an L_M without limit.
const anyCredit = 1e10

// parameter is one of a setting's three numbers, with how far a scan may take it.
type parameter struct {
	key, name, unit string
	field           func(*network.Shaper) *float64
	step, min, max  float64
}

func parameters(best *optimizer.Result) []parameter {
	s, space := best.Shaper, best.Search.Space
	bwStep, creditStep := cmp.Or(space.BWStep, 1e-4), cmp.Or(space.CreditStep, 1)
	return []parameter{
		{bwKey, "BW", "", func(s *network.Shaper) *float64 { return &s.BW }, bwStep, min(bwStep, s.BW), max(1-bwStep, s.BW)},
		{lmKey, "L_M", " bit", func(s *network.Shaper) *float64 { return &s.MaxCredit }, creditStep, s.ResumeCredit + creditStep, max(anyCredit, s.MaxCredit)},
		{lrKey, "L_R", " bit", func(s *network.Shaper) *float64 { return &s.ResumeCredit }, creditStep, 0, s.MaxCredit - creditStep},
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
func (d *Decision) addSensitivity() error {
	evaluator, err := analysis.Prepare(d.problem.Network, d.problem.Analysis)
	if err != nil {
		return err
	}
	shaper := d.Best.Shaper
	holds := func(s *network.Shaper) bool {
		score := evaluator.Evaluate(s)
		keeps := func(class network.Class) bool { return score.Meets(class) || !d.Best.Score.Meets(class) }
		return score.Admissible() && keeps(network.RC) && keeps(network.BE)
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
	if failing := bw.moved(lowest, -1); shaper.BW > d.Best.Range.Min.BW && failing.BW >= bw.min && shaper.BW-lowest.BW <= 0.01*shaper.BW {
		a, err := d.analyse(failing, d.problem.Analysis)
		if err != nil {
			return err
		}
		d.Result.Binding = constraintName(a, d.Best.Score)
	}
	d.Result.Binding = cmp.Or(d.Result.Binding, rangeEdges(d.Best))
	return nil
}

// constraintName names an analysis's first violation, passing over the
// deadlines of a class that is late under the best setting too.
func constraintName(a summary.Analysis, best analysis.Score) string {
	first := slices.IndexFunc(a.Violations, func(v analysis.Violation) bool {
		return v.Kind != analysis.DeadlineViolation || best.Meets(v.Class)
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
		{box.Min.BW == box.Max.BW, "BW is fixed"},
		{s.BW == box.Min.BW && box.Min.BW < box.Max.BW, "BW at its lower end"},
		{s.BW == box.Max.BW && box.Min.BW < box.Max.BW, "BW at its upper end"},
		{s.MaxCredit == box.Min.MaxCredit && box.Min.MaxCredit < box.Max.MaxCredit, "L_M at its lower end"},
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

// toleranceText names only the ends at which something fails.
func (d *Decision) toleranceText() string {
	var parts []string
	for _, p := range parameters(d.Best) {
		name, unit := p.name, p.unit
		held := d.Result.Tolerance[p.key]
		low, high := summary.NumberText(held.Min), summary.NumberText(held.Max)
		switch openBelow, openAbove := held.Min-p.step/2 <= p.min, held.Max+0.999*p.step > p.max; {
		case openBelow && openAbove:
			parts = append(parts, "any "+name)
		case openBelow:
			parts = append(parts, name+" up to "+high+unit)
		case openAbove:
			parts = append(parts, name+" from "+low+unit)
		case low == high:
			parts = append(parts, name+" only "+low+unit)
		default:
			parts = append(parts, name+" "+low+"–"+high+unit)
		}
	}
	holds := "every constraint holds"
	if !d.Result.Feasible {
		holds = "no further class is late"
	}
	return "moving one at a time, " + holds + " for " + strings.Join(parts, ", ")
}
