package grid

import "math"

// Credits matter by their order of magnitude, so they are spaced by logarithm.
// L_R may be 0, so its scale is that of L_R + resumeOffsetBits.
const resumeOffsetBits = 512

func (g *Grid) resumeOffset() float64 { return resumeOffsetBits / g.CreditStep }

func (s Span) linear(u float64) int64 { return s.Lo + int64(math.Round(u*float64(s.Hi-s.Lo))) }

func (s Span) logarithmic(u, offset float64) int64 {
	lo, hi := float64(s.Lo)+offset, float64(s.Hi)+offset
	return s.Clamp(int64(math.Round(lo*math.Pow(hi/lo, u) - offset)))
}

// logLength is how many factors of e the span covers.
func (s Span) logLength(offset float64) float64 {
	return math.Log((float64(s.Hi) + offset) / (float64(s.Lo) + offset))
}

// At maps the unit cube, as (BW, window, L_R), onto a tight cell.
func (g *Grid) At(c Cell, u []float64) Point {
	resume := c.Resume.logarithmic(u[2], g.resumeOffset())
	return Point{BW: c.BW.linear(u[0]), Window: c.windows(resume).logarithmic(u[1], 0), Resume: resume}
}

// Unit undoes At for the whole grid.
func (g *Grid) Unit(p Point) []float64 {
	share := func(part, whole float64) float64 {
		if whole == 0 {
			return 0.5
		}
		return part / whole
	}
	windows, offset := g.windows(p.Resume), g.resumeOffset()
	return []float64{
		share(float64(p.BW-g.BW.Lo), float64(g.BW.Hi-g.BW.Lo)),
		share(Span{windows.Lo, p.Window}.logLength(0), windows.logLength(0)),
		share(Span{g.Resume.Lo, p.Resume}.logLength(offset), g.Resume.logLength(offset)),
	}
}

// Stretch multiplies p's window and L_R by the given factors, within the grid.
// A factor other than 1 asks for at least one step.
func (g *Grid) Stretch(p Point, window, resume float64) Point {
	stretch := func(i int64, factor, offset float64) int64 {
		change := (float64(i) + offset) * (factor - 1)
		return i + int64(math.Copysign(math.Ceil(math.Abs(change)), change))
	}
	return g.Nearest(Point{BW: p.BW, Window: stretch(p.Window, window, 0), Resume: stretch(p.Resume, resume, g.resumeOffset())})
}

// Split is one way to halve a cell.
type Split struct {
	Halves [2]Cell
	// Width is the logarithmic extent of the span that was halved.
	Width float64
}

// Splits returns the ways to halve a tight cell, none if it is too small.
// The halves cover it.
func (g *Grid) Splits(c Cell) []Split {
	splits := make([]Split, 0, 3)
	add := func(span func(*Cell) *Span, middle int64, hardware bool, width float64) {
		whole, skip := *span(&c), int64(0)
		if hardware {
			skip = 1
		}
		if whole.Hi-whole.Lo < 2-skip {
			return
		}
		middle = Span{whole.Lo + 1 - skip, whole.Hi - 1}.Clamp(middle)
		lower, upper := c, c
		span(&lower).Hi, span(&upper).Lo = middle, middle+skip
		splits = append(splits, Split{[2]Cell{lower.Tighten(), upper.Tighten()}, width})
	}
	// The curves depend on both BW and 1 − BW.
	rest := Span{-c.BW.Hi, -c.BW.Lo}.logLength(1 / g.BWStep)
	add(func(c *Cell) *Span { return &c.BW }, c.BW.linear(0.5), g.HardwareBW, c.BW.logLength(0)+rest)
	add(func(c *Cell) *Span { return &c.Window }, c.Window.logarithmic(0.5, 0), g.HardwareCredit, c.Window.logLength(0))
	offset := g.resumeOffset()
	add(func(c *Cell) *Span { return &c.Resume }, c.Resume.logarithmic(0.5, offset), g.HardwareCredit, c.Resume.logLength(offset))
	return splits
}
