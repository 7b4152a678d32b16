package study

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/blstune/blstune/cmd/internal/summary"
	"github.com/blstune/blstune/optimizer"
	"github.com/blstune/blstune/results"
)

// Columns are those of a table of kind results.KindSweep, which Row fills.
var Columns = []string{
	"network", "method", "isolate", "margin", "objective", "seed", "sct_load", "rc_load",
	"sct_utilisation_pct", "rc_utilisation_pct", "mode", "bw", "lm_bits", "lr_bits",
	"sct_delay_us", "rc_delay_us", "verdict", "legacy_sct_delay_us", "legacy_rc_delay_us", "legacy_verdict",
	"lower_bound_us", "sct_deadline_us", "rc_deadline_us", "error",
}

// Row returns one point's row.
func Row(networkName string, p Point, o Outcome) []results.Cell {
	text := results.Text
	var objective, seed, sctLoad, rcLoad results.Cell
	if p.Mode == Tuned {
		objective, seed = text(string(cmp.Or(p.Search.Objective, optimizer.WorstRC))), seedCell(p.Search.Seed)
	}
	if o.Error == "" {
		sctLoad, rcLoad = Percent(o.SCTLoad), Percent(o.RCLoad)
	} else {
		o.Shaped.Verdict, o.Legacy.Verdict = "error", "error"
	}
	return slices.Concat(
		[]results.Cell{
			text(networkName), text(string(cmp.Or(o.Method, p.Analysis.Method))), summary.YesOrNo(p.Analysis.Isolate), results.Number(p.Analysis.Margin),
			objective, seed, text(string(p.SCT)), text(string(p.RC)), sctLoad, rcLoad, text(string(p.Mode)),
		},
		summary.SettingCells(o.Setting), o.Shaped.cells(), o.Legacy.cells(),
		[]results.Cell{ifAny(o.LowerBoundUs), ifAny(o.SCTDeadlineUs), ifAny(o.RCDeadlineUs), text(o.Error)},
	)
}

// seedCell keeps every digit of a seed that a float64 would round.
func seedCell(seed int64) results.Cell {
	if seed > 1e11 || seed < -1e11 {
		return results.Text(strconv.FormatInt(seed, 10))
	}
	return results.Number(float64(seed))
}

func (d Delays) cells() []results.Cell {
	return []results.Cell{ifAny(float64(d.SCTUs)), ifAny(float64(d.RCUs)), results.Text(d.Verdict)}
}

// ifAny leaves the cell empty for 0, which stands for "none".
func ifAny(x float64) results.Cell {
	if x == 0 {
		return results.Cell{}
	}
	return results.Number(x)
}

// Percent returns a share as a percentage.
func Percent(share float64) results.Cell { return results.Number(summary.Tidy(100 * share)) }
