package batch

import (
	"iter"

	"github.com/blstune/blstune/cmd/internal/study"
	"github.com/blstune/blstune/results"
)

// Result is a finished experiment.
type Result struct {
	Experiment
	tasks []*task
}

// Row is one point on one network.
type Row struct {
	Network string
	Point   study.Point
	Outcome study.Outcome
	// Resumed says that the outcome came from the journal.
	Resumed bool
}

// Rows yields every point of the first network, then of the second, and so on.
func (r Result) Rows() iter.Seq[Row] {
	return func(yield func(Row) bool) {
		for i, t := range r.tasks {
			if !yield(Row{r.Networks[i/len(r.Points)].Name, *t.point, t.outcome, t.resumed}) {
				return
			}
		}
	}
}

// Table returns the experiment's table, named after it.
func (r Result) Table() *results.Table {
	t := &results.Table{Name: r.Name, Kind: results.KindSweep, Columns: study.Columns, Rows: make([][]results.Cell, 0, r.Size())}
	var above []results.Cell
	for row := range r.Rows() {
		cells := study.Row(row.Network, row.Point, row.Outcome)
		for i := range above {
			if cells[i] == above[i] {
				cells[i] = above[i] // most cells repeat, and so share the memory of their text
			}
		}
		t.Rows, above = append(t.Rows, cells), cells
	}
	return t
}

// Tally counts rows by what became of them.
type Tally struct {
	Points   int `json:"points"`
	Feasible int `json:"feasible"`
	Failed   int `json:"failed"`
	Resumed  int `json:"resumed"`
	// FirstFailure names a table and an error.
	FirstFailure string `json:"-"`
}

// TallyOf counts the rows of all the results.
func TallyOf(done ...Result) (t Tally) {
	for _, result := range done {
		for row := range result.Rows() {
			t.Points++
			if row.Resumed {
				t.Resumed++
			}
			if row.Outcome.Error != "" {
				if t.Failed++; t.Failed == 1 {
					t.FirstFailure = result.Name + ".csv: " + row.Outcome.Error
				}
			} else if feasible(row.Outcome.Shaped) {
				t.Feasible++
			}
		}
	}
	return t
}

func feasible(d study.Delays) bool { return d.Verdict == "ok" }
