package optimizer

import (
	"cmp"
	"fmt"
	"math"

	"github.com/blstune/blstune/analysis/network"
	"github.com/blstune/blstune/optimizer/internal/grid"
)

// Range is a closed interval. Equal ends fix a parameter.
type Range struct{ Min, Max float64 }

// Space is the settings to search. A nil range takes the default: BW from 0.01
// to 0.99, L_M up to twice the largest SCT burst, and L_M − L_R of 512 bits or more.
type Space struct {
	BW, MaxCredit, ResumeCredit *Range
	// BWStep and CreditStep are the hardware's steps: only their multiples are
	// searched. With none, BW has four decimals and credits are whole bits.
	BWStep, CreditStep float64
}

const (
	defaultMinWindow = 512
	largestCredit    = 1e12
	finestBWStep     = 1e-9
)

// creditCeiling is the default top of L_M. A shaper that never drops, which is
// plain priority, lies well below it.
func creditCeiling(net *network.Network) float64 {
	bursts, countedFlow := make([]float64, len(net.Ports)), make([]int, len(net.Ports))
	largest := 0.0
	for i := range net.Flows {
		f := &net.Flows[i]
		for _, path := range f.Paths {
			for _, port := range path {
				if f.Class == network.SCT && countedFlow[port] != i+1 {
					countedFlow[port] = i + 1
					bursts[port] += float64(f.Count) * (f.MaxFrame + net.Overhead) * (1 + f.Jitter/f.BAG)
					largest = max(largest, bursts[port])
				}
			}
		}
	}
	return math.Ceil(min(largestCredit, max(2*largest, 32*defaultMinWindow)))
}

// grid turns the space into steps, given the default top of L_M.
func (s Space) grid(ceiling float64) (*grid.Grid, error) {
	if err := s.checkSteps(); err != nil {
		return nil, err
	}
	g := &grid.Grid{
		BWStep: s.BWStep, CreditStep: cmp.Or(s.CreditStep, 1),
		HardwareBW: s.BWStep > 0, HardwareCredit: s.CreditStep > 0,
	}
	bw := *cmp.Or(s.BW, &Range{0.01, 0.99})
	if !(bw.Min > 0 && bw.Max < 1) {
		return nil, fmt.Errorf("BW %s is outside (0, 1); write shares of the link such as 0.2:0.6", bw.text())
	}
	if !g.HardwareBW {
		g.BWStep = decimalStep(bw)
	}
	var err error
	if g.BW, err = bw.steps("BW", g.BWStep); err != nil {
		return nil, err
	}

	for _, r := range []*Range{s.MaxCredit, s.ResumeCredit} {
		if r != nil && !(r.Min >= 0 && r.Max <= largestCredit) {
			return nil, fmt.Errorf("the credit %s is outside 0 to %g bit; write a range such as 1000:50000", r.text(), largestCredit)
		}
	}
	resume := *cmp.Or(s.ResumeCredit, &Range{0, largestCredit})
	if s.ResumeCredit != nil {
		ceiling += resume.Max
	}
	maxCredit := *cmp.Or(s.MaxCredit, &Range{0, max(ceiling, resume.Min+2*g.CreditStep)})
	if g.MaxCredit, err = maxCredit.steps("L_M", g.CreditStep); err != nil {
		return nil, err
	}
	if g.Resume, err = resume.steps("L_R", g.CreditStep); err != nil {
		return nil, err
	}
	widest := g.MaxCredit.Hi - g.Resume.Lo
	if widest < 1 {
		return nil, fmt.Errorf("L_R must be below L_M, but L_R is at least %v and L_M at most %v bit; lower L_R or raise L_M",
			float64(g.Resume.Lo)*g.CreditStep, float64(g.MaxCredit.Hi)*g.CreditStep)
	}
	// Credits that the user pins closer together than the default are allowed.
	g.Window = grid.Span{Lo: min(widest, int64(math.Ceil(defaultMinWindow/g.CreditStep))), Hi: widest}
	g.Cell = g.Tighten()
	return g, nil
}

func (s Space) checkSteps() error {
	switch {
	case s.BWStep != 0 && !(s.BWStep >= finestBWStep && s.BWStep < 1):
		return fmt.Errorf("the BW step %v is outside %g to 1; write one such as 0.01", s.BWStep, finestBWStep)
	case s.CreditStep != 0 && !(s.CreditStep >= 1 && s.CreditStep <= largestCredit && s.CreditStep == math.Round(s.CreditStep)):
		return fmt.Errorf("the credit step %v is not a whole number of bits; write one such as 512", s.CreditStep)
	}
	return nil
}

// stepNoise is how far from a whole number of steps still counts as on the grid.
const stepNoise = 1e-6

// decimalStep returns 0.0001, or a finer step if the range's ends need one.
func decimalStep(r Range) float64 {
	whole := func(x float64) bool { return math.Abs(x-math.Round(x)) < stepNoise }
	scale := 1e4
	for scale*finestBWStep < 0.5 && (!whole(r.Min*scale) || !whole(r.Max*scale)) {
		scale *= 10
	}
	return 1 / scale
}

func (r Range) text() string {
	if r.Min == r.Max {
		return fmt.Sprint(r.Min)
	}
	return fmt.Sprintf("%v to %v", r.Min, r.Max)
}

func (r Range) steps(name string, step float64) (grid.Span, error) {
	if !(r.Min <= r.Max) {
		return grid.Span{}, fmt.Errorf("the range of %s, %s, is reversed; write the lower end first", name, r.text())
	}
	span := grid.Span{Lo: int64(math.Ceil(r.Min/step - stepNoise)), Hi: int64(math.Floor(r.Max/step + stepNoise))}
	if r.Min > 0 {
		span.Lo = max(span.Lo, 1)
	}
	if span.Lo > span.Hi {
		return span, fmt.Errorf("%s %s holds no multiple of its step, %v; widen the range or change the step", name, r.text(), step)
	}
	return span, nil
}
