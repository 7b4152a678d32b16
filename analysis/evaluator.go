package analysis

import (
	"math"

	"github.com/blstune/blstune/analysis/internal/bls"
	"github.com/blstune/blstune/analysis/internal/graph"
	"github.com/blstune/blstune/analysis/network"
)

// Evaluator scores settings on one network, ignoring the network's own. It is
// not safe for concurrent use.
type Evaluator struct {
	prepared
	endings []ending
	groups  []int // the graph's ports where a setting matters

	solver   solver
	settings []bls.Box
}

// ending stands for paths that have one bound and one deadline.
type ending struct {
	hop              int
	latency, allowed float64
	paths            float64
}

// Score sums up the bounds under one setting. Absent classes score 0.
type Score struct {
	// Worst is each class's longest delay, in seconds.
	Worst [network.NumClasses]float64
	// Ratio is each class's largest ratio of bound to deadline, less the margin.
	Ratio [network.NumClasses]float64
	// MeanRC is the mean bound of the RC paths, in seconds.
	MeanRC float64
	// Overload is the largest share of a link by which a queue's load exceeds
	// its guaranteed rate; 0 if the rate constraint holds.
	Overload float64
}

// Stable reports whether every delay is bounded.
func (s *Score) Stable() bool {
	return s.Overload == 0 && !math.IsInf(max(s.Worst[network.SCT], s.Worst[network.RC], s.Worst[network.BE]), 1)
}

// Meets reports whether the class's deadlines hold.
func (s *Score) Meets(class network.Class) bool { return !exceeds(s.Ratio[class], 1) }

// Feasible reports whether every rate and deadline constraint holds.
func (s *Score) Feasible() bool {
	return s.Stable() && s.Meets(network.SCT) && s.Meets(network.RC) && s.Meets(network.BE)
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
	e := &Evaluator{prepared: *p, endings: p.findEndings(), solver: p.newSolver(), settings: make([]bls.Box, len(p.graph.Ports))}
	for i := range p.graph.Ports {
		if p.graph.Ports[i].Shapeable() {
			e.groups = append(e.groups, i)
		}
	}
	return e, nil
}

func (p *prepared) findEndings() (endings []ending) {
	index := map[ending]int{}
	lastHops := p.graph.LastHop
	var last ending
	at := -1
	for i := range p.net.Flows {
		f := &p.net.Flows[i]
		for k, path := range f.Paths {
			// Neighbouring paths are mostly alike, which saves the look-up.
			if key := (ending{hop: lastHops[k], latency: p.latency(path), allowed: p.allowed(f)}); at < 0 || key != last {
				var known bool
				if at, known = index[key]; !known {
					at, index[key] = len(endings), len(endings)
					endings = append(endings, key)
				}
				last = key
			}
			endings[at].paths += float64(f.Count)
		}
		lastHops = lastHops[len(f.Paths):]
	}
	return endings
}

// Work measures the computing done so far. Unlike a clock, it repeats exactly.
func (e *Evaluator) Work() int64 { return e.solver.Work() }

// Evaluate scores a valid setting on every switch port; nil is plain priority.
func (e *Evaluator) Evaluate(s *network.Shaper) Score {
	e.setAll(bls.Exactly(s))
	return e.score(graph.Bound)
}

// Floor returns a score that no setting in the box falls below, in any field.
func (e *Evaluator) Floor(box Box) Score {
	e.setAll(bls.Box(box))
	return e.score(graph.Floor)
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
	return e.score(graph.Bound)
}

func (e *Evaluator) setAll(box bls.Box) {
	for i := range e.settings {
		if e.graph.Ports[i].Switch {
			e.settings[i] = box
		}
	}
}

func (e *Evaluator) score(goal graph.Goal) (s Score) {
	solution := e.solver.Solve(e.settings, goal)
	for i := range e.graph.Ports {
		port := &e.graph.Ports[i]
		for k := range port.Queues {
			if load, guaranteed := port.Queues[k].Load, solution.Queues[port.FirstQueue+k].Guaranteed; exceeds(load, guaranteed) {
				s.Overload = max(s.Overload, load-guaranteed)
			}
		}
	}
	rcPaths := 0.0
	for _, end := range e.endings {
		class, delay := e.graph.Hops[end.hop].Class, solution.Through[end.hop]+end.latency
		s.Worst[class] = max(s.Worst[class], delay)
		if end.allowed > 0 {
			s.Ratio[class] = max(s.Ratio[class], delay/end.allowed)
		}
		if class == network.RC {
			s.MeanRC += end.paths * delay
			rcPaths += end.paths
		}
	}
	s.MeanRC /= max(1, rcPaths)
	return s
}
