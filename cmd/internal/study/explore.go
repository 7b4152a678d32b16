package study

import (
	"context"
	"math"
	"slices"

	"github.com/blstune/blstune/analysis"
	"github.com/blstune/blstune/analysis/network"
	"github.com/blstune/blstune/cmd/internal/summary"
	"github.com/blstune/blstune/optimizer"
	"github.com/blstune/blstune/results"
)

// Explorer maps the design space of a problem around its best setting.
type Explorer struct {
	optimizer.Problem
	Best *optimizer.Result
	// Marks are other settings to show beside the Pareto front, by role.
	Marks map[string]*network.Shaper
	Jobs  int
	// Step is called after each of Steps pieces of work, from any goroutine.
	Step func()
}

// The sizes of the tables.
const (
	mapColumns, mapRows = 50, 40
	frontPoints         = 24
	regionPoints        = 16

	// Steps is how often an Explorer calls Step.
	Steps = 2*mapColumns + frontPoints + regionPoints
)

// Tables returns the two heat maps, the Pareto front and the schedulable region.
func (e Explorer) Tables(ctx context.Context) ([]*results.Table, error) {
	var tables []*results.Table
	for _, build := range []func(context.Context) (*results.Table, error){e.maxCreditMap, e.resumeCreditMap, e.pareto, e.region} {
		table, err := build(ctx)
		if err != nil {
			return nil, err
		}
		tables = append(tables, table)
	}
	return tables, nil
}

var settingColumns = []string{"role", "bw", "lm_bits", "lr_bits", "sct_delay_us", "rc_delay_us", "verdict"}

func settingRow(role string, s *network.Shaper, score analysis.Score) []results.Cell {
	return slices.Concat([]results.Cell{results.Text(role)}, summary.SettingCells(summary.Setting(s)), summary.ScoreCells(score))
}

// spread returns the i-th of n evenly spaced values.
func spread(low, high float64, i, n int) float64 { return low + (high-low)*float64(i)/float64(n-1) }

// maxCreditMap varies BW and L_M, at the best setting's L_R.
func (e Explorer) maxCreditMap(ctx context.Context) (*results.Table, error) {
	best, box := e.Best.Shaper, e.Best.Range
	low, high := max(box.Min.MaxCredit, best.ResumeCredit+box.MinWindow), box.Max.MaxCredit
	if high < 4*low { // the search was pinned, but the map should show the surroundings
		low, high = min(low, max(low/4, best.ResumeCredit+1)), 4*high+mapRows*mapRows
	}
	return e.heatMap(ctx, "map_lm", func(s *network.Shaper, row int) {
		s.MaxCredit = math.Round(1e3*math.Exp(spread(math.Log(low), math.Log(high), row, mapRows))) / 1e3
		if low > 100 && high > 2*low {
			s.MaxCredit = math.Round(s.MaxCredit)
		}
	})
}

// resumeCreditMap varies BW and L_R, at the best setting's L_M.
func (e Explorer) resumeCreditMap(ctx context.Context) (*results.Table, error) {
	step := e.Best.Shaper.MaxCredit / mapRows
	if step > 1 {
		step = math.Floor(step)
	}
	return e.heatMap(ctx, "map_lr", func(s *network.Shaper, row int) { s.ResumeCredit = summary.Tidy(float64(row) * step) })
}

func (e Explorer) heatMap(ctx context.Context, name string, setRow func(*network.Shaper, int)) (*results.Table, error) {
	low, high := e.Best.Range.Min.BW, e.Best.Range.Max.BW
	if high-low < 0.01 {
		low, high = min(low, 0.01), max(high, 0.99)
	}
	columns, err := Parallel(ctx, mapColumns, e.Jobs, func(_ context.Context, column int) (rows [][]results.Cell, err error) {
		defer e.Step()
		evaluator, err := analysis.Prepare(e.Network, e.Analysis)
		for row := 0; row < mapRows && err == nil; row++ {
			s := e.Best.Shaper
			s.BW = math.Round(1e6*spread(low, high, column, mapColumns)) / 1e6
			setRow(&s, row)
			if err = s.Validate(); err == nil {
				rows = append(rows, settingRow("grid", &s, evaluator.Evaluate(&s)))
			}
		}
		return rows, err
	})
	rows := slices.Concat(columns...)
	if e.Best.Score.Admissible() {
		rows = append(rows, settingRow("optimum", &e.Best.Shaper, e.Best.Score))
	}
	return &results.Table{Name: name, Kind: results.KindMap, Columns: settingColumns, Rows: rows}, err
}

// region finds, for a series of RC loads, the most SCT that fits.
func (e Explorer) region(ctx context.Context) (*results.Table, error) {
	withoutSCT, err := WithLoad(e.Network, "0", "")
	if err != nil {
		return nil, err
	}
	growth := Growth{Problem: e.Problem, Class: network.RC, Mode: Plain, Quick: true}
	growth.Network = withoutSCT
	mostRC, err := FindCapacity(ctx, growth)
	if err != nil {
		return nil, err
	}
	if mostRC.Utilisation == 0 {
		mostRC.Utilisation = e.Network.Utilisation(network.RC)
	}

	rows, err := Parallel(ctx, regionPoints, e.Jobs, func(ctx context.Context, i int) (row []results.Cell, err error) {
		defer e.Step()
		growth := Growth{Problem: e.Problem, Class: network.SCT, Quick: true}
		rc := makeLoad(100*mostRC.Utilisation*float64(i+1)/regionPoints, "%")
		if growth.Network, err = WithLoad(e.Network, "", rc); err != nil {
			return nil, err
		}
		row = []results.Cell{Percent(growth.Network.Utilisation(network.RC)), {}, {}}
		var capacity Capacity
		for column, mode := range []Mode{Plain, Tuned} {
			growth.Mode = mode
			if capacity, err = FindCapacity(ctx, growth); err != nil {
				return nil, err
			}
			if capacity.Fits {
				row[1+column] = Percent(capacity.Utilisation)
			}
		}
		return append(row, summary.SettingCells(capacity.BLS)...), nil
	})
	return &results.Table{Name: "region", Kind: results.KindRegion, Rows: rows, Columns: []string{
		"rc_utilisation_pct", "legacy_sct_utilisation_pct", "tuned_sct_utilisation_pct", "bw", "lm_bits", "lr_bits",
	}}, err
}
