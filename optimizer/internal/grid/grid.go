// Package grid holds the settings that a search may propose, as whole steps.
// What is scored is thus exactly what is printed and configured.
package grid

import (
	"math"

	"github.com/blstune/blstune/analysis"
	"github.com/blstune/blstune/analysis/network"
)

// Span is the whole numbers from Lo to Hi.
type Span struct{ Lo, Hi int64 }

// Clamp returns the number in the span that is nearest to i.
func (s Span) Clamp(i int64) int64 { return max(s.Lo, min(s.Hi, i)) }

func (s Span) meet(lo, hi int64) Span { return Span{max(s.Lo, lo), min(s.Hi, hi)} }

// Point is a setting in steps. Window is L_M − L_R, which the service curves
// depend on more directly than on L_M.
type Point struct{ BW, Window, Resume int64 }

// Cell is the points within every one of its spans.
type Cell struct{ BW, Window, Resume, MaxCredit Span }

// Grid is a range of settings, and their steps.
type Grid struct {
	Cell
	BWStep, CreditStep float64
	// A step that the hardware imposes leaves nothing between two points. Any
	// other is only how finely we print, and a proof must cover what lies between.
	HardwareBW, HardwareCredit bool
}

// Tighten drops from each span what the others rule out.
func (c Cell) Tighten() Cell {
	c.MaxCredit = c.MaxCredit.meet(c.Window.Lo+c.Resume.Lo, c.Window.Hi+c.Resume.Hi)
	c.Window = c.Window.meet(c.MaxCredit.Lo-c.Resume.Hi, c.MaxCredit.Hi-c.Resume.Lo)
	c.Resume = c.Resume.meet(c.MaxCredit.Lo-c.Window.Hi, c.MaxCredit.Hi-c.Window.Lo)
	return c
}

// Nearest moves p into a tight cell.
func (c Cell) Nearest(p Point) Point {
	resume := c.Resume.Clamp(p.Resume)
	return Point{BW: c.BW.Clamp(p.BW), Window: c.windows(resume).Clamp(p.Window), Resume: resume}
}

func (c Cell) windows(resume int64) Span {
	return c.Window.meet(c.MaxCredit.Lo-resume, c.MaxCredit.Hi-resume)
}

// multiple returns i·step without the noise of 0.29000000000000004.
func multiple(i int64, step float64) float64 {
	if x := float64(i) * step; x >= 1e3 {
		return x
	}
	return math.Round(float64(i)*step*1e12) / 1e12
}

// Shaper returns the setting at p.
func (g *Grid) Shaper(p Point) network.Shaper {
	return network.Shaper{
		BW:           multiple(p.BW, g.BWStep),
		MaxCredit:    multiple(p.Window+p.Resume, g.CreditStep),
		ResumeCredit: multiple(p.Resume, g.CreditStep),
	}
}

// Point returns the point that is nearest to s, in range or not.
func (g *Grid) Point(s network.Shaper) Point {
	steps := func(x, step float64) int64 { return int64(math.Round(x / step)) }
	resume := steps(s.ResumeCredit, g.CreditStep)
	return Point{BW: steps(s.BW, g.BWStep), Window: steps(s.MaxCredit, g.CreditStep) - resume, Resume: resume}
}

// Box returns all the settings in a cell, those between its points included.
func (g *Grid) Box(c Cell) analysis.Box {
	credit := func(i int64) float64 { return multiple(i, g.CreditStep) }
	return analysis.Box{
		Min:       network.Shaper{BW: multiple(c.BW.Lo, g.BWStep), MaxCredit: credit(c.MaxCredit.Lo), ResumeCredit: credit(c.Resume.Lo)},
		Max:       network.Shaper{BW: multiple(c.BW.Hi, g.BWStep), MaxCredit: credit(c.MaxCredit.Hi), ResumeCredit: credit(c.Resume.Hi)},
		MinWindow: credit(c.Window.Lo), MaxWindow: credit(c.Window.Hi),
	}
}
