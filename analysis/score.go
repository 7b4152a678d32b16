package analysis

import (
	"math"

	"github.com/blstune/blstune/analysis/internal/graph"
	"github.com/blstune/blstune/analysis/network"
)

// Score sums up the bounds under one setting. Absent classes score 0.
type Score struct {
	// Worst is each class's longest delay, in seconds, and Deadline that
	// path's deadline less the margin; 0 if it has none.
	Worst, Deadline [network.NumClasses]float64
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

// Admissible reports whether the rate constraints and SCT's deadlines hold.
func (s *Score) Admissible() bool { return s.Stable() && s.Meets(network.SCT) }

// Feasible reports whether every rate and deadline constraint holds.
func (s *Score) Feasible() bool {
	return s.Admissible() && s.Meets(network.RC) && s.Meets(network.BE)
}

// ending stands for paths that have one bound and one deadline.
type ending struct {
	hop              int
	latency, allowed float64
	paths            float64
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

func (p *prepared) score(solution *graph.Solution) (s Score) {
	for i := range p.graph.Ports {
		port := &p.graph.Ports[i]
		for k := range port.Queues {
			if load, guaranteed := port.Queues[k].Load, solution.Queues[port.FirstQueue+k].Guaranteed; exceeds(load, guaranteed) {
				s.Overload = max(s.Overload, load-guaranteed)
			}
		}
	}
	rcPaths := 0.0
	for _, end := range p.endings {
		class, delay := p.graph.Hops[end.hop].Class, solution.Through[end.hop]+end.latency
		if delay > s.Worst[class] {
			s.Worst[class], s.Deadline[class] = delay, end.allowed
		}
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
