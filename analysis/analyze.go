package analysis

import (
	"cmp"
	"math"
	"slices"

	"github.com/blstune/blstune/analysis/internal/bls"
	"github.com/blstune/blstune/analysis/internal/graph"
	"github.com/blstune/blstune/analysis/network"
)

// Analyze bounds every path and queue under the network's own BLS settings.
// It fails only on an invalid network or options, or on a network that the
// method does not cover.
func Analyze(net *network.Network, options Options) (*Bounds, error) {
	p, err := prepare(net, options, true)
	if err != nil {
		return nil, err
	}
	settings := make([]bls.Box, len(p.graph.Ports))
	for i := range settings {
		settings[i] = bls.Exactly(net.Shaper(p.graph.Ports[i].Members[0]))
	}
	solution := p.newSolver().Solve(settings, graph.Explain)

	b := &Bounds{Options: p.options, Score: p.score(solution), Ports: p.portBounds(solution), Paths: p.pathBounds(solution)}
	b.summariseClasses(net)
	b.Violations = slices.Concat(b.rateViolations(), p.cycleViolations(solution), p.deadlineViolations(b.Paths))
	return b, nil
}

func (p *prepared) portBounds(solution *graph.Solution) [][]QueueBound {
	ports := make([][]QueueBound, len(p.net.Ports))
	for _, port := range p.graph.Ports {
		queues := make([]QueueBound, len(port.Queues))
		for i, q := range port.Queues {
			r := solution.Queues[port.FirstQueue+i]
			bound := QueueBound{
				Class: q.Class, Level: q.Level, Load: q.Load, Guaranteed: r.Guaranteed,
				Delay: r.Delay, Backlog: r.Delay, Buffer: r.Delay, Others: r.Delay, Curve: "none",
			}
			if !math.IsInf(r.Delay, 1) {
				bound.Backlog, bound.Buffer, bound.Curve = r.Backlog, r.Buffer, r.Curve
				bound.Own = min(r.Own, r.Delay)
				bound.Blocking = min(r.Blocking, r.Delay-bound.Own)
				bound.Others = r.Delay - bound.Own - bound.Blocking
			}
			queues[i] = bound
		}
		for _, member := range port.Members {
			ports[member] = slices.Clone(queues)
		}
	}
	return ports
}

func (p *prepared) pathBounds(solution *graph.Solution) []PathBound {
	bounds := make([]PathBound, 0, len(p.graph.LastHop))
	lastHops := p.graph.LastHop
	entryOf := slices.Repeat([]int{-1}, len(p.net.Nodes)) // per destination, its latest entry
	for i := range p.net.Flows {
		f, first := &p.net.Flows[i], len(bounds)
		for k, path := range f.Paths {
			latency := p.latency(path)
			bound := PathBound{Flow: i, Path: k, Delay: solution.Through[lastHops[k]] + latency, Slack: math.Inf(1)}
			shortest := latency
			for _, port := range path {
				shortest += (f.MinFrame + p.net.Overhead) / p.net.Ports[port].Rate
			}
			bound.Jitter = max(0, bound.Delay-shortest)
			if f.Deadline > 0 {
				bound.Slack = p.allowed(f) - bound.Delay
			}

			entry := &entryOf[p.net.Ports[path[len(path)-1]].To]
			if *entry < first {
				*entry = len(bounds)
				bounds = append(bounds, bound)
			} else {
				bounds[*entry] = eitherPath(bounds[*entry], bound)
			}
		}
		lastHops = lastHops[len(f.Paths):]
	}
	return bounds
}

// eitherPath bounds a frame that takes one of two redundant paths.
func eitherPath(slow, fast PathBound) PathBound {
	if fast.Delay > slow.Delay {
		slow, fast = fast, slow
	}
	if !math.IsInf(slow.Delay, 1) {
		slow.Jitter = max(slow.Jitter, slow.Delay-fast.Delay+fast.Jitter)
	}
	return slow
}

func (b *Bounds) summariseClasses(net *network.Network) {
	for i, path := range b.Paths {
		f := &net.Flows[path.Flow]
		class := &b.Classes[f.Class]
		if class.Flows == 0 {
			class.WorstPath, class.CriticalPath = i, i
		}
		if i == 0 || b.Paths[i-1].Flow != path.Flow {
			class.Flows += f.Count
		}
		if path.Delay > b.Paths[class.WorstPath].Delay {
			class.WorstPath = i
		}
		if path.Slack < b.Paths[class.CriticalPath].Slack {
			class.CriticalPath = i
		}
	}
	for class := range network.Class(network.NumClasses) {
		b.Classes[class].Utilisation = net.Utilisation(class)
	}
}

// rateViolations lists the overloaded queues, the worst first.
func (b *Bounds) rateViolations() (found []Violation) {
	for port, queues := range b.Ports {
		for _, q := range queues {
			if exceeds(q.Load, q.Guaranteed) {
				found = append(found, Violation{Kind: RateViolation, Class: q.Class, Ports: []int{port}, Value: q.Load, Limit: q.Guaranteed})
			}
		}
	}
	return worstFirst(found)
}

// cycleViolations gives one violation per diverging cycle, for its highest class.
func (p *prepared) cycleViolations(solution *graph.Solution) (found []Violation) {
	for _, stage := range p.graph.Stages {
		v := Violation{Kind: CycleViolation, Class: network.BE, Value: math.Inf(1), Limit: math.Inf(1)}
		for _, port := range p.graph.Ports[stage.First:stage.End] {
			for i, q := range port.Queues {
				if slices.Contains(solution.Diverged, port.FirstQueue+i) {
					v.Class, v.Ports = min(v.Class, q.Class), append(v.Ports, port.Members[0])
					break
				}
			}
		}
		if len(v.Ports) > 0 {
			slices.Sort(v.Ports)
			found = append(found, v)
		}
	}
	return found
}

// deadlineViolations lists the late paths, class by class, the latest first.
func (p *prepared) deadlineViolations(paths []PathBound) (found []Violation) {
	for i, path := range paths {
		if f := &p.net.Flows[path.Flow]; f.Deadline > 0 && exceeds(path.Delay/p.allowed(f), 1) {
			found = append(found, Violation{Kind: DeadlineViolation, Class: f.Class, Path: i, Value: path.Delay, Limit: p.allowed(f)})
		}
	}
	return worstFirst(found)
}

func worstFirst(violations []Violation) []Violation {
	slices.SortStableFunc(violations, func(a, b Violation) int {
		return cmp.Or(cmp.Compare(a.Class, b.Class), cmp.Compare(b.Value-b.Limit, a.Value-a.Limit))
	})
	return violations
}
