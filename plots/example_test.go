package plots_test

import (
	"fmt"
	"log"
	"math"

	"github.com/blstune/blstune/plots"
	"github.com/blstune/blstune/results"
)

func ExampleRender() {
	table := &results.Table{
		Name: "load", Kind: results.KindSweep,
		Columns: []string{"sct_utilisation_pct", "rc_utilisation_pct", "sct_delay_us", "rc_delay_us"},
	}
	for _, point := range [][]float64{{10, 20, 900, 1400}, {30, 20, 1800, 1700}, {50, 20, math.Inf(1), 1750}} {
		var row []results.Cell
		for _, value := range point {
			row = append(row, results.Number(value))
		}
		table.Rows = append(table.Rows, row)
	}

	files, err := plots.Render(table, plots.SVG, plots.PDF)
	if err != nil {
		log.Fatal(err)
	}
	for _, file := range files {
		fmt.Println(file.Name) // and file.Data is its content
	}
	// Output:
	// load_sct.svg
	// load_sct.pdf
	// load_rc.svg
	// load_rc.pdf
}
