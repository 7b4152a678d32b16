package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/blstune/blstune/cmd/internal/summary"
	"github.com/blstune/blstune/results"
)

var failingVerdicts = []string{"deadline", "overload", "error"}

// series is the points of a sweep that differ only in their loads and seed.
type series struct{ table, network, method, setting string }

// tally counts a series' verdicts.
type tally struct {
	series
	points, plainFeasible int
	verdicts              map[string]int
}

// sweepLead sums up the verdicts of every sweep. It is empty if there is none.
func sweepLead(saved *results.Saved) lead {
	tallies := tallySweeps(saved.Tables)
	l := lead{}
	unproven := slices.DeleteFunc(methodsOf(saved), func(method string) bool { return method != "paper" && method != "blind" })
	if len(unproven) > 0 {
		l.Caution = fmt.Sprintf(reproductionNotice, strings.Join(unproven, " or "))
	}
	if len(tallies) == 0 {
		return l
	}

	g := newGrid("", "llllrrrrr", "Table", "Network", "Method", "Setting",
		"Points", "Feasible", "Feasible under plain priority", "Miss a deadline", "Overloaded")
	var points, feasible, plainFeasible, failed int
	for i, t := range tallies {
		points, feasible = points+t.points, feasible+t.verdicts["ok"]
		plainFeasible, failed = plainFeasible+t.plainFeasible, failed+t.verdicts["error"]
		if i < maxTableRows {
			g.add("", t.table, t.network, t.method, t.setting, strconv.Itoa(t.points), strconv.Itoa(t.verdicts["ok"]),
				strconv.Itoa(t.plainFeasible), strconv.Itoa(t.verdicts["deadline"]), strconv.Itoa(t.verdicts["overload"]))
		}
	}
	if len(tallies) > maxTableRows {
		g.Note = fmt.Sprintf("These are the first %d of %d series.", maxTableRows, len(tallies))
	}
	l.Grids = []grid{g}
	l.Verdict = fmt.Sprintf("Feasible at %d of %s; under plain priority, at %d.", feasible, summary.Count(points, "point", "points"), plainFeasible)
	switch feasible {
	case points:
		l.Tone = "good"
	case 0:
		l.Tone = "bad"
	default:
		l.Tone = "mixed"
	}
	if failed > 0 {
		l.Details = []string{summary.Count(failed, "point", "points") + " could not be computed; the tables' error column says why."}
	}
	return l
}

func tallySweeps(tables []*results.Table) []*tally {
	var tallies []*tally
	index := map[series]*tally{}
	for _, t := range tables {
		if t.Kind != results.KindSweep {
			continue
		}
		for row := range t.Rows {
			text := func(column string) string { return t.Column(column)(row).String() }
			key := series{t.Name, text("network"), text("method"), seriesSetting(text)}
			if index[key] == nil {
				index[key] = &tally{series: key, verdicts: map[string]int{}}
				tallies = append(tallies, index[key])
			}
			count := index[key]
			count.points++
			count.verdicts[text("verdict")]++
			if text("legacy_verdict") == "ok" {
				count.plainFeasible++
			}
		}
	}
	return tallies
}

func seriesSetting(text func(column string) string) string {
	number := func(column string) float64 {
		value, _ := strconv.ParseFloat(text(column), 64) // an empty cell is 0
		return value
	}
	setting := "as in the network's file"
	switch {
	case text("mode") == "none":
		setting = summary.SettingText(nil)
	case text("mode") == "tuned":
		setting = "tuned at each point for " + text("objective")
	case text("bw") != "":
		setting = summary.SettingText(&results.Setting{BW: number("bw"), LMBits: number("lm_bits"), LRBits: number("lr_bits")})
	}
	if text("isolate") == "yes" {
		setting += "; SCT isolated"
	}
	if margin := number("margin"); margin > 0 {
		setting += "; margin " + summary.PercentText(margin)
	}
	return setting
}
