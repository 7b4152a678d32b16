package advice

import (
	"fmt"
	"math"
	"strings"

	"github.com/blstune/blstune/analysis"
	"github.com/blstune/blstune/analysis/network"
	"github.com/blstune/blstune/cmd/internal/summary"
	"github.com/blstune/blstune/optimizer"
)

// worthwhile is the least gain that counts as help.
const worthwhile = 0.001

func objectiveName(o optimizer.Objective) string {
	switch o {
	case optimizer.MeanRC:
		return "the mean RC bound"
	case optimizer.WorstRatio:
		return "the worst ratio of bound to deadline"
	}
	return "the worst RC bound"
}

func change(o optimizer.Objective, from, to float64) string {
	text := fmt.Sprintf("%s from %s to %s", objectiveName(o), valueText(o, from), valueText(o, to))
	if math.IsInf(from, 1) {
		return text
	}
	return fmt.Sprintf("%s, by %.1f%%", text, 100*(1-to/from))
}

// comparison says whether the BLS beats plain priority.
func comparison(o optimizer.Objective, tuned, legacy analysis.Score) string {
	from, to := o.Of(legacy), o.Of(tuned)
	switch {
	case !tuned.Admissible() && legacy.Admissible():
		return "The BLS does not help: no setting was found that serves SCT in time, and plain priority does. Leave it off."
	case !tuned.Admissible():
		return "The BLS does not help: neither plain priority nor any setting that was found meets the rate constraints and SCT's deadlines."
	case !tuned.Feasible() && legacy.Feasible():
		return "The BLS does not help: plain priority meets every constraint, and no setting was found that does. Leave it off."
	case to < from*(1-worthwhile):
		return "Against plain priority, the BLS lowers " + change(o, from, to) + "."
	case tuned.Feasible() && !legacy.Feasible():
		return fmt.Sprintf("The BLS meets constraints that plain priority fails, though it does not lower %s.", objectiveName(o))
	}
	return fmt.Sprintf("The BLS does not help: %s is %s with it and %s under plain priority. Leave it off.",
		objectiveName(o), valueText(o, to), valueText(o, from))
}

func perPortGain(o optimizer.Objective, perPort, common analysis.Score) string {
	const scope = " The certificate covers common settings only."
	if from, to := o.Of(common), o.Of(perPort); perPort.Admissible() && to < from*(1-worthwhile) {
		return "Against the best common setting, a setting per port lowers " + change(o, from, to) + "." + scope
	}
	return fmt.Sprintf("A setting per port does not lower %s further.", objectiveName(o)) + scope
}

// shortfall says what is known when the best setting fails a constraint.
func shortfall(best *optimizer.Result, perPort bool) string {
	setting := "setting"
	if perPort {
		setting = "common setting"
	}
	if best.NoneFeasible {
		return "The certificate proves that no " + setting + " in the range meets every constraint. The nearest is shown."
	}
	return "None found: no " + setting + " that was tried meets every constraint, but one may exist. The nearest is shown."
}

// ranksSCTBelowRC reports whether SCT's worst bound owes nothing to the shaper:
// at each port shared with RC it is the bound of a class that waits for RC.
func ranksSCTBelowRC(a summary.Analysis) bool {
	worst := a.Paths[a.Classes[network.SCT].WorstPath]
	flow, below := &a.Network.Flows[worst.Flow], false
	for _, port := range flow.Paths[worst.Path] {
		if queues := a.Ports[port]; a.Network.Shaper(port) == nil || len(queues) < 2 || queues[1].Class != network.RC {
			continue
		}
		// At a BLS port, the paper's "priority" curve is that of the low priority.
		curve := a.Queue(flow, port).Curve
		if below = strings.HasSuffix(curve, "L") || curve == "priority" && !a.Options.Method.Proven(); !below {
			return false
		}
	}
	return below
}
