package analysis

import (
	"github.com/blstune/blstune/analysis/internal/bls"
	"github.com/blstune/blstune/analysis/internal/graph"
	"github.com/blstune/blstune/analysis/network"
)

// Evaluator scores settings on one network, ignoring the network's own. It is
// not safe for concurrent use.
type Evaluator struct {
	prepared
	groups []int // the graph's ports where a setting matters

	solver   solver
	settings []bls.Box
}

// Box is the settings between Min and Max, parameter by parameter, whose
// L_M − L_R also lies between MinWindow and MaxWindow.
type Box struct {
	Min, Max             network.Shaper
	MinWindow, MaxWindow float64
}

// Prepare does, once, the work that no setting affects. It fails as Analyze does.
func Prepare(net *network.Network, options Options) (*Evaluator, error) {
	p, err := prepare(net, options, false)
	if err != nil {
		return nil, err
	}
	e := &Evaluator{prepared: *p, solver: p.newSolver(), settings: make([]bls.Box, len(p.graph.Ports))}
	for i := range p.graph.Ports {
		if p.graph.Ports[i].Shapeable() {
			e.groups = append(e.groups, i)
		}
	}
	return e, nil
}

// Work measures the computing done so far. Unlike a clock, it repeats exactly.
func (e *Evaluator) Work() int64 { return e.solver.Work() }

// Evaluate scores a valid setting on every switch port; nil is plain priority.
func (e *Evaluator) Evaluate(s *network.Shaper) Score {
	e.setAll(bls.Exactly(s))
	return e.score(e.solver.Solve(e.settings, graph.Bound))
}

// Floor returns a score that no setting in the box falls below, in any field
// but Deadline.
func (e *Evaluator) Floor(box Box) Score {
	e.setAll(bls.Box(box))
	return e.score(e.solver.Solve(e.settings, graph.Floor))
}

// PortGroups lists the switch ports that carry both SCT and RC, as indices into
// Network.Ports. The ports of a group have identical inputs.
func (e *Evaluator) PortGroups() [][]int {
	groups := make([][]int, len(e.groups))
	for i, port := range e.groups {
		groups[i] = append(groups[i], e.graph.Ports[port].Members...)
	}
	return groups
}

// EvaluateGroups scores one setting for each of PortGroups, where nil is plain
// priority, with the setting rest on the other switch ports.
func (e *Evaluator) EvaluateGroups(groups []*network.Shaper, rest *network.Shaper) Score {
	e.setAll(bls.Exactly(rest))
	for i, port := range e.groups {
		e.settings[port] = bls.Exactly(groups[i])
	}
	return e.score(e.solver.Solve(e.settings, graph.Bound))
}

func (e *Evaluator) setAll(box bls.Box) {
	for i := range e.settings {
		if e.graph.Ports[i].Switch {
			e.settings[i] = box
		}
	}
}
