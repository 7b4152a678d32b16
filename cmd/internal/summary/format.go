package summary

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/blstune/blstune/results"
)

// DelayText prints a bound in µs. It rounds up, so the text is a bound too.
func DelayText(us results.Bound) string {
	if !us.Finite() {
		return "unbounded"
	}
	return fmt.Sprintf("%.2f µs", math.Ceil(float64(us)*100-1e-6)/100+0)
}

// FloorText is DelayText for what must be rounded down.
func FloorText(us results.Bound) string {
	if !us.Finite() {
		return "-"
	}
	return fmt.Sprintf("%.2f µs", math.Floor(float64(us)*100+1e-6)/100)
}

// PercentText prints a share with up to two decimals, or more if it would show as 0.
func PercentText(share float64) string {
	if share != 0 && math.Abs(share) < 1e-4 {
		return strconv.FormatFloat(100*share, 'g', 2, 64) + "%"
	}
	return NumberText(math.Round(share*1e4)/100) + "%"
}

// NumberText prints a number with no exponent and no needless digits.
func NumberText(x float64) string { return strconv.FormatFloat(x+0, 'f', -1, 64) }

// SettingText prints a setting; nil is plain priority.
func SettingText(s *results.Setting) string {
	if s == nil {
		return "plain priority"
	}
	return shaperOf(s).String()
}

// FlagsText prints a setting as the flags that give it.
func FlagsText(s *results.Setting) string {
	return fmt.Sprintf("--bw %s --lm %s --lr %s", NumberText(s.BW), NumberText(s.LMBits), NumberText(s.LRBits))
}

// ConstraintText names the constraint that a violation breaks.
func ConstraintText(v results.Violation) string {
	switch {
	case v.Flow != "":
		return fmt.Sprintf("the deadline of the %s flow %s to %s (%s allowed)", v.Class, v.Flow, v.Destination, DelayText(v.Limit))
	case len(v.Ports) == 1:
		return fmt.Sprintf("the rate of %s at port %s", v.Class, v.Ports[0])
	}
	return fmt.Sprintf("the stability of %s on the cycle %s", v.Class, list(v.Ports, 5))
}

// list joins at most limit items.
func list(items []string, limit int) string {
	if len(items) <= limit {
		return strings.Join(items, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(items[:limit], ", "), len(items)-limit)
}

// Grid collects rows of text and prints them in aligned columns.
type Grid struct {
	align string
	rows  [][]string
}

// NewGrid starts a grid. align has an l or an r for each column.
func NewGrid(align string, header ...string) *Grid {
	return &Grid{align: align, rows: [][]string{header}}
}

// Add appends a row.
func (g *Grid) Add(cells ...string) { g.rows = append(g.rows, cells) }

// Print writes the grid, indented by two spaces.
func (g *Grid) Print(w io.Writer) {
	widths := make([]int, len(g.align))
	for _, row := range g.rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	for _, row := range g.rows {
		var line strings.Builder
		for i, cell := range row {
			width := widths[i]
			if g.align[i] == 'l' {
				width = -width
			}
			fmt.Fprintf(&line, "  %*s", width, cell)
		}
		fmt.Fprintln(w, strings.TrimRight(line.String(), " "))
	}
}
