package optimizer

import (
	"context"
	"math"

	"github.com/blstune/blstune/optimizer/internal/grid"
)

// descent is a local search. The best setting mostly lies on the edge where
// SCT just meets its deadline, which samplers follow poorly. So this steps
// through the credits, and finds that edge in BW at each step.
type descent struct {
	ctx       context.Context
	grid      *grid.Grid
	objective Objective
	// finest is the factor on the credits at which the search ends.
	finest float64

	score func(grid.Point) candidate
	known map[grid.Point]candidate
	best  candidate
}

// maxMoves stops a descent that creeps along a ridge.
const maxMoves = 60

// run descends from start. score sees every point, and keeps the best.
func (d descent) run(start candidate, score func(grid.Point) candidate) {
	d.score, d.best, d.known = score, start, map[grid.Point]candidate{start.point: start}
	d.findEdge(start.point)
	for factor, moves := 4.0, 0; factor > d.finest && moves < maxMoves && d.ctx.Err() == nil; {
		if d.move(factor) {
			moves++
		} else {
			factor = math.Sqrt(factor)
		}
	}
}

// move tries the neighbours that are a factor away, until one is better.
func (d *descent) move(factor float64) bool {
	from := d.best
	for _, step := range [][2]float64{{1, 0}, {1, 1 / factor}, {1, factor}, {1 / factor, 1}, {factor, 1}} {
		d.findEdge(d.grid.Stretch(from.point, step[0], step[1]))
		if d.best.point != from.point {
			return true
		}
	}
	return false
}

// findEdge scores BWs near p's until it has the least one that satisfies SCT.
func (d *descent) findEdge(p grid.Point) {
	tooLow := func(bw int64) bool {
		p.BW = bw
		c, ok := d.known[p]
		if !ok {
			c = d.score(p)
			d.known[p] = c
		}
		if c.merit.beats(d.best.merit) {
			d.best = c
		}
		return d.objective.sctLimits(c.score)
	}
	// Gallop until the edge is between two scored values, then bisect.
	low, high := d.grid.BW.Lo-1, d.grid.BW.Hi+1
	for bw, stride := p.BW, int64(1); high-low > 1 && d.ctx.Err() == nil; stride = min(8*stride, high-low) {
		if tooLow(bw) {
			low, bw = bw, min(bw+stride, d.grid.BW.Hi)
		} else {
			high, bw = bw, max(bw-stride, d.grid.BW.Lo)
		}
		if low >= d.grid.BW.Lo && high <= d.grid.BW.Hi {
			bw = (low + high) / 2
		}
	}
}
