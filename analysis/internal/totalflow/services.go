package totalflow

import (
	"github.com/blstune/blstune/analysis/internal/bls"
	"github.com/blstune/blstune/analysis/internal/curve"
	"github.com/blstune/blstune/analysis/internal/graph"
)

// service is one curve that a queue is guaranteed. docs/methods.md proves each.
type service struct {
	name  string
	curve curve.Curve
	// rate is the long-run share of the link, from the flows' contracts.
	rate     float64
	blocking float64
	// nested says that the curve counts from the start of a busy period, which
	// begins no later than those of the nested services listed before it.
	nested bool

	waits          curve.Curve
	worstAt, worst float64
}

// addPriority adds what the link leaves after higher queues and one lower frame.
func (s *Solver) addPriority(p *graph.Port, queue int) {
	s.addLeftover("priority", s.traffic.of(0, queue), graph.Load(p.Queues[:queue]), graph.LargestFrame(p.Queues[queue+1:]))
}

func (s *Solver) addLeftover(name string, others curve.Curve, othersLoad, blocking float64) {
	s.services = append(s.services, service{
		name: name, curve: s.arena.Leftover(s.arena.RateLatency(1, blocking), others),
		rate: 1 - othersLoad, blocking: blocking, nested: true,
	})
}

// addShapedSCT adds SCT's services at a port whose RC queues are 1 to rcEnd−1.
func (s *Solver) addShapedSCT(p *graph.Port, setting *bls.Box, frames bls.Frames, rcEnd int) {
	shaper := service{rate: setting.SCTRate(frames), blocking: max(frames.RC, frames.BE)}
	shaper.name, shaper.curve = "S2", setting.MinPlusSCT(&s.arena, frames)
	s.services = append(s.services, shaper)
	if s.options.Isolate {
		return
	}
	// S1 is never above S2, but unlike S2 it combines with L.
	shaper.name, shaper.curve, shaper.nested = "S1", setting.StrictSCT(&s.arena, frames), true
	s.services = append(s.services, shaper)
	s.addLeftover("L", s.traffic.of(1, rcEnd), graph.Load(p.Queues[1:rcEnd]), frames.BE)
}

// addShapedRC adds an RC level's services, given SCT's delay in bit times.
func (s *Solver) addShapedRC(p *graph.Port, queue int, setting *bls.Box, frames bls.Frames, rcEnd int, sctDelay float64) {
	arena, blocking := &s.arena, graph.LargestFrame(p.Queues[queue+1:])
	higherRC, higherLoad := s.traffic.of(1, queue), graph.Load(p.Queues[:queue])
	s.services = append(s.services, service{
		name: "R1", curve: arena.Leftover(setting.StrictRC(arena, frames, blocking), higherRC),
		rate: setting.RCRate(frames) - graph.Load(p.Queues[1:queue]), blocking: blocking, nested: true,
	})
	if queue == rcEnd-1 {
		s.addLeftover("L", s.traffic.of(0, queue), higherLoad, frames.BE)
		return
	}
	// Lower RC levels can hold SCT back, to be let loose on this level later.
	// So count either SCT's delayed arrivals, or those levels too.
	s.addLeftover("L'", arena.Sum(arena.Advance(s.traffic.of(0, 1), sctDelay), higherRC), higherLoad, blocking)
	s.addLeftover("L", arena.Sum(s.traffic.of(0, queue), s.traffic.of(queue+1, rcEnd)),
		higherLoad+graph.Load(p.Queues[queue+1:rcEnd]), frames.BE)
}
