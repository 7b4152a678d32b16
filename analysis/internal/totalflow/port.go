package totalflow

import (
	"math"

	"github.com/blstune/blstune/analysis/internal/bls"
	"github.com/blstune/blstune/analysis/internal/curve"
	"github.com/blstune/blstune/analysis/internal/graph"
	"github.com/blstune/blstune/analysis/network"
)

const maxPiecesKept = 1 << 16

// solvePort bounds each queue of a port, for the jitters as they stand.
func (s *Solver) solvePort(port int, setting *bls.Box, goal graph.Goal) {
	s.traffic.reset(port)
	p, results := &s.graph.Ports[port], s.results(port)

	shapedEnd, neverDrops := 0, false // the queues before shapedEnd feel the shaper
	var frames bls.Frames
	if setting.On() && p.Shapeable() {
		shapedEnd = p.ClassEnd(network.RC)
		frames = bls.Frames{
			SCT: p.Queues[0].MaxFrame,
			RC:  graph.LargestFrame(p.Queues[1:shapedEnd]),
			BE:  graph.LargestFrame(p.Queues[shapedEnd:]),
		}
		neverDrops = setting.NeverDrops(frames, s.traffic.burst(0), p.Queues[0].Load)
	}

	for queue := range p.Queues {
		// Queues share arrival curves, but with many levels keeping all would take quadratic memory.
		if s.arena.Held() > maxPiecesKept {
			s.traffic.reset(port)
		}
		s.services = s.services[:0]
		if queue >= shapedEnd || neverDrops {
			s.addPriority(p, queue)
			s.services[0].nested = false
		}
		switch {
		case queue >= shapedEnd:
		case queue == 0:
			s.addShapedSCT(p, setting, frames, shapedEnd)
		default:
			s.addShapedRC(p, queue, setting, frames, shapedEnd, results[0].Delay*p.Rate)
		}
		s.solveQueue(p, queue, &results[queue], goal)
	}
}

// solveQueue takes the least delay that any of s.services gives.
func (s *Solver) solveQueue(p *graph.Port, queue int, result *graph.QueueResult, goal graph.Goal) {
	arrival := s.traffic.of(queue, queue+1)
	// A frame that has begun is not interrupted, so its tail goes at the link's rate.
	tail := 0.0
	if s.options.Tight {
		tail = max(p.Queues[queue].MinFrame-0.5, p.Queues[queue].MinFrame/2)
	}

	wait, best, partner := math.Inf(1), &s.services[0], (*service)(nil)
	result.Guaranteed = 0
	for i := range s.services {
		c := &s.services[i]
		result.Guaranteed = max(result.Guaranteed, c.rate)
		c.waits = s.arena.Waits(arrival, c.curve, tail)
		if c.worstAt, c.worst = c.waits.Peak(); c.worst < wait {
			wait, best, partner = c.worst, c, nil
		}
		for j := range s.services[:i] {
			if joint := s.jointWait(&s.services[j], c); joint < wait {
				wait, best, partner = joint, &s.services[j], c
			}
		}
	}
	result.Delay = (wait + tail) / p.Rate

	if goal == graph.Explain {
		result.Curve = best.name
		if partner != nil {
			result.Curve += "+" + partner.name
		}
		result.Blocking = best.blocking / p.Rate
		s.explain(p, queue, arrival, result)
	}
}

// jointWait bounds the wait by two services at once. A frame that arrives y
// into the inner busy period arrives at least y into the outer one, so it
// cannot meet both worst cases if the inner one comes later.
func (s *Solver) jointWait(inner, outer *service) float64 {
	if !inner.nested || !outer.nested || inner.worstAt <= outer.worstAt || math.IsInf(outer.worst, 1) {
		return math.Inf(1)
	}
	_, wait := s.arena.Min(s.arena.Closure(inner.waits), outer.waits).Peak()
	return wait
}

func (s *Solver) explain(p *graph.Port, queue int, arrival curve.Curve, result *graph.QueueResult) {
	// Every frame in the buffer arrived within the last Delay.
	recent := arrival.At(result.Delay * p.Rate)
	result.Backlog = recent
	for i := range s.services {
		result.Backlog = min(result.Backlog, s.arena.VerticalDeviation(arrival, s.services[i].curve))
	}
	result.Buffer = min(recent, result.Backlog+p.Queues[queue].MaxFrame)
	result.Own = s.arena.HorizontalDeviation(arrival, s.arena.RateLatency(1, 0)) / p.Rate
}
