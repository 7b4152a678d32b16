package advice

import (
	"github.com/blstune/blstune/cmd/internal/summary"
	"github.com/blstune/blstune/optimizer"
	"github.com/blstune/blstune/results"
)

// TrialTable lists the settings that the search scored, for its convergence plot.
func (d *Decision) TrialTable() *results.Table {
	objective, unit := d.Best.Search.Objective, "_us"
	if objective == optimizer.WorstRatio {
		unit = "_ratio"
	}
	t := &results.Table{Name: "trials", Kind: results.KindTrials, Columns: []string{
		"trial", "phase", "bw", "lm_bits", "lr_bits", "sct_delay_us", "rc_delay_us", "verdict", "objective" + unit, "best" + unit, "lower_bound" + unit,
	}}
	var best results.Cell
	for i, trial := range d.Best.Trials {
		value := results.Number(float64(inUnit(objective, objective.Of(trial.Score))))
		if trial.Best && trial.Score.Admissible() {
			best = value
		}
		row := append([]results.Cell{results.Number(float64(i + 1)), results.Text(trial.Phase)}, summary.SettingCells(summary.Setting(&trial.Shaper))...)
		row = append(row, summary.ScoreCells(trial.Score)...)
		t.Rows = append(t.Rows, append(row, value, best, results.Number(float64(d.Result.Search.LowerBound))))
	}
	return t
}
