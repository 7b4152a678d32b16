package plots

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// grid places the rows of a map table in cells, by BW and one of the credits.
type grid struct {
	x, y           axis
	xEdges, yEdges []float64
	// rows holds the table's row for each cell, from the bottom left; −1 if there is none.
	rows [][]int
}

// heatMapFigures shows each class's bound over the grid.
func heatMapFigures(t table) []*figure {
	cells := t.rowsWhere("role", "grid")
	bw, credit, held := t.numbers("bw"), t.numbers("lm_bits"), t.numbers("lr_bits")
	name, heldName := "L_M", "L_R"
	if len(levels(held, cells)) > len(levels(credit, cells)) {
		credit, held, name, heldName = held, credit, heldName, name
	}
	g := newGrid(cells, bw, credit, name)
	notes := t.conditions()
	if values := levels(held, cells); len(values) == 1 {
		notes = append(notes, heldName+" = "+brief(values[0])+" bit")
	}
	optima, verdict := t.rowsWhere("role", "optimum"), t.texts("verdict")
	occurs := func(v string) bool {
		return slices.ContainsFunc(cells, func(row int) bool { return verdict(row) == v })
	}
	if !occurs("ok") {
		notes = append(notes, "no setting on this grid meets every constraint")
	} else if !occurs("deadline") && !occurs("overload") {
		notes = append(notes, "every setting on this grid is feasible")
	}

	var figures []*figure
	for _, class := range []string{"SCT", "RC"} {
		delay := t.numbers(strings.ToLower(class) + "_delay_us")
		var delays []float64
		for _, row := range cells {
			delays = append(delays, delay[row])
		}
		bar := newColorBar("Worst "+class+" delay bound (µs)", delays)
		f := &figure{
			suffix: "_" + strings.ToLower(class),
			title:  class + " delay bound over BW and " + name,
			notes:  []string{join(separator, notes...)},
			panels: []*panel{{x: g.x, y: g.y, height: panelHeight + 20, noGrid: true, paint: func(a area) {
				g.paint(a, bar, delay, verdict)
				g.outline(a, func(row int) bool { return verdict(row) == "ok" })
				a.scatter(optimumPen.marker, pointsAt(optima, bw, credit))
			}}},
		}
		if slices.ContainsFunc(delays, finite) {
			f.colorBar = bar
		}
		sample := shadeColor(shades / 4)
		if occurs("ok") {
			f.legend.marks.addPatch("Feasible", sample, func(c draw.Canvas) { outline(c, stroke(black, 1.1), cornersOf(c.Rectangle)) })
		}
		if occurs("deadline") || occurs("overload") {
			f.legend.marks.addPatch("A constraint fails", sample, func(c draw.Canvas) { strokeHatch(c, hatch(c.Rectangle)) })
		}
		if slices.Contains(delays, math.Inf(1)) {
			f.legend.marks.addPatch("Overloaded: no bound", white, func(c draw.Canvas) { strokeHatch(c, crossHatch(c.Rectangle)) })
		}
		if occurs("") {
			f.legend.marks.addPatch("No valid setting", white, func(c draw.Canvas) { outline(c, stroke(grey, 0.4), cornersOf(c.Rectangle)) })
		}
		if len(optima) > 0 {
			f.legend.series.add(join(": ", "Optimum", t.setting(optima[0])), optimumPen)
		}
		figures = append(figures, f)
	}
	return figures
}

func newGrid(cells []int, bw, credit []float64, creditName string) grid {
	xs, ys := levels(bw, cells), levels(credit, cells)
	logY := creditName == "L_M" && len(ys) > 1 && ys[0] > 0
	g := grid{xEdges: edges(xs, false), yEdges: edges(ys, logY)}
	lo, hi := extent(g.xEdges)
	g.x = linearAxis("BW (share of the link)", lo, hi)
	lo, hi = extent(g.yEdges)
	if g.y = linearAxis(creditName+" (bit)", lo, hi); logY {
		g.y = logAxis(g.y.label, lo, hi)
	}
	for range ys {
		g.rows = append(g.rows, slices.Repeat([]int{-1}, len(xs)))
	}
	for _, row := range cells {
		i, onX := slices.BinarySearch(xs, bw[row])
		j, onY := slices.BinarySearch(ys, credit[row])
		if onX && onY {
			g.rows[j][i] = row
		}
	}
	return g
}

// edges returns the borders of cells that have the given centres.
func edges(centres []float64, log bool) []float64 {
	n := len(centres)
	switch n {
	case 0:
		return nil
	case 1:
		only := linearAxis("", centres[0], centres[0])
		return []float64{only.min, only.max}
	}
	between := func(i int, share float64) float64 {
		return axis{min: centres[i], max: centres[i+1], log: log}.at(share)
	}
	borders := []float64{between(0, -0.5)}
	for i := range n - 1 {
		borders = append(borders, between(i, 0.5))
	}
	return append(borders, between(n-2, 1.5))
}

// look is how a cell is painted.
type look struct {
	shade int // or one of the two below
	fails bool
}

const (
	blankShade = -1 - iota
	unboundedShade
)

func (g grid) paint(a area, bar *colorBar, delay []float64, verdict func(row int) string) {
	lookOf := func(row int) look {
		switch {
		case row < 0 || math.IsNaN(delay[row]):
			return look{shade: blankShade}
		case !finite(delay[row]):
			return look{shade: unboundedShade}
		}
		return look{bar.shadeOf(delay[row]), verdict(row) != "ok"}
	}
	var hatching [][]vg.Point
	for j, line := range g.rows {
		// Neighbours that look alike are painted as one.
		for i, end := 0, 0; i < len(line); i = end {
			l := lookOf(line[i])
			for end < len(line) && lookOf(line[end]) == l {
				end++
			}
			box := a.box(point{g.xEdges[i], g.yEdges[j]}, point{g.xEdges[end], g.yEdges[j+1]})
			switch {
			case l.shade == unboundedShade:
				hatching = append(hatching, crossHatch(box)...)
			case l.fails:
				hatching = append(hatching, hatch(box)...)
			}
			// Reaching under the cells still to come leaves no seam between them.
			box.Max = vg.Point{X: min(box.Max.X+1, a.Max.X), Y: min(box.Max.Y+1, a.Max.Y)}
			if l.shade < 0 {
				a.FillPolygon(white, cornersOf(box))
			} else {
				a.FillPolygon(shadeColor(l.shade), cornersOf(box))
			}
		}
	}
	strokeHatch(a.Canvas, hatching)
}

// strokeHatch doubles each line, light beside dark, so that it shows on any shade.
func strokeHatch(c draw.Canvas, lines [][]vg.Point) {
	const width = 0.4
	beside := make([][]vg.Point, len(lines))
	for i, line := range lines {
		shift := vg.Point{X: width * math.Sqrt2}
		beside[i] = []vg.Point{line[0].Add(shift), line[1].Add(shift)}
	}
	strokeAll(c, stroke(white, width), beside)
	strokeAll(c, stroke(darkGrey, width), lines)
}

// crossHatch adds to hatch its mirror image.
func crossHatch(r vg.Rectangle) [][]vg.Point {
	lines := hatch(vg.Rectangle{Min: vg.Point{X: -r.Max.X, Y: r.Min.Y}, Max: vg.Point{X: -r.Min.X, Y: r.Max.Y}})
	for _, line := range lines {
		line[0].X, line[1].X = -line[0].X, -line[1].X
	}
	return append(lines, hatch(r)...)
}

// outline draws the border of the cells whose row is inside, black on white so
// that it shows on any shade.
func (g grid) outline(a area, inside func(row int) bool) {
	in := func(i, j int) bool {
		return j >= 0 && j < len(g.rows) && i >= 0 && i < len(g.rows[j]) && g.rows[j][i] >= 0 && inside(g.rows[j][i])
	}
	const width = 1.1
	var borders [][]vg.Point
	// Sides in line are joined, and lengthened by half the line's width, which closes the corners.
	endingAt := map[[2]vg.Point]int{}
	side := func(from, to point, overrun vg.Point) {
		i, continues := endingAt[[2]vg.Point{a.at(from), overrun}]
		if !continues {
			i = len(borders)
			borders = append(borders, []vg.Point{a.at(from).Sub(overrun), {}})
		}
		borders[i][1] = a.at(to).Add(overrun)
		endingAt[[2]vg.Point{a.at(to), overrun}] = i
	}
	for j, y := range g.yEdges {
		for i, x := range g.xEdges {
			if in(i, j) != in(i-1, j) {
				side(point{x, y}, point{x, g.yEdges[j+1]}, vg.Point{Y: width / 2})
			}
			if in(i, j) != in(i, j-1) {
				side(point{x, y}, point{g.xEdges[i+1], y}, vg.Point{X: width / 2})
			}
		}
	}
	strokeAll(a.Canvas, stroke(white, 2*width), borders)
	strokeAll(a.Canvas, stroke(black, width), borders)
}
