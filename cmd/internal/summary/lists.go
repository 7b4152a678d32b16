package summary

import (
	"cmp"
	"slices"

	"github.com/blstune/blstune/analysis"
	"github.com/blstune/blstune/analysis/network"
	"github.com/blstune/blstune/results"
)

// maxListedPaths is how many paths PathList expands counted flows into.
const maxListedPaths = 2_000_000

// path returns entry i of Bounds.Paths, for all copies of its flow.
func (a Analysis) path(i int) results.Path {
	bound := a.Paths[i]
	f := &a.Network.Flows[bound.Flow]
	p := results.Path{
		Flow: f.Name, Destination: a.Network.Destination(f.Paths[bound.Path]), Class: f.Class.String(),
		DelayUs: results.Micros(bound.Delay), JitterUs: results.Micros(bound.Jitter), DeadlineUs: results.Unbounded,
	}
	if f.Deadline > 0 {
		p.DeadlineUs = results.Micros(f.Deadline)
	}
	return p
}

// PathList has one entry per flow and destination. The copies of a counted
// flow are listed one by one, unless that would pass maxListedPaths.
// origin gives each entry's index in Bounds.Paths.
func (a Analysis) PathList() (paths []results.Path, origin []int) {
	total := Describe(a.Network).Paths
	expand := total <= maxListedPaths
	if !expand {
		total = len(a.Paths)
	}
	paths, origin = make([]results.Path, 0, total), make([]int, 0, total)
	for first, end := 0, 0; first < len(a.Paths); first = end {
		for end < len(a.Paths) && a.Paths[end].Flow == a.Paths[first].Flow {
			end++
		}
		f := &a.Network.Flows[a.Paths[first].Flow]
		for copyIndex := 0; copyIndex < f.Count && (expand || copyIndex == 0); copyIndex++ {
			name := f.Name
			if expand {
				name = f.CopyName(copyIndex)
			}
			for i := first; i < end; i++ {
				p := a.path(i)
				p.Flow = name
				paths, origin = append(paths, p), append(origin, i)
			}
		}
	}
	return paths, origin
}

// Queue returns the bound of the queue that a flow uses at a port on its way.
func (a Analysis) Queue(f *network.Flow, port int) analysis.QueueBound {
	queues := a.Ports[port]
	return queues[slices.IndexFunc(queues, func(q analysis.QueueBound) bool { return q.Class == f.Class && q.Level == f.Level })]
}

// Explain returns entry i of Bounds.Paths with its hops.
func (a Analysis) Explain(i int) results.Path {
	p, net := a.path(i), a.Network
	f := &net.Flows[a.Paths[i].Flow]
	ports := f.Paths[a.Paths[i].Path]
	for k, port := range ports {
		latency := 0.0
		if k > 0 {
			latency = net.Nodes[net.Ports[port].From].Latency
			if !a.Options.Method.Proven() { // the paper adds the frame's reception again
				latency += (f.MaxFrame + net.Overhead) / net.Ports[ports[k-1]].Rate
			}
		}
		q := a.Queue(f, port)
		p.Hops = append(p.Hops, results.Hop{
			Port: net.PortName(port), LatencyUs: float64(results.Micros(latency)), DelayUs: results.Micros(q.Delay), Curve: q.Curve,
			BlockingUs: results.Micros(q.Blocking), OwnUs: results.Micros(q.Own), OthersUs: results.Micros(q.Others),
		})
	}
	return p
}

// ExplainFlow explains each path of a flow, the slowest first.
func (a Analysis) ExplainFlow(flow int) (paths []results.Path) {
	for i, bound := range a.Paths {
		if bound.Flow == flow {
			paths = append(paths, a.Explain(i))
		}
	}
	slices.SortStableFunc(paths, func(p, q results.Path) int { return cmp.Compare(q.DelayUs, p.DelayUs) })
	return paths
}

// PortList describes every port.
func (a Analysis) PortList() []results.Port {
	net := a.Network
	ports := make([]results.Port, len(net.Ports))
	for i, port := range net.Ports {
		p := results.Port{
			From: net.Nodes[port.From].Name, To: net.Nodes[port.To].Name, OnSwitch: net.Nodes[port.From].Switch,
			RateBps: port.Rate, BLS: Setting(net.Shaper(i)), Classes: map[string]results.PortClass{},
		}
		for _, q := range a.Ports[i] {
			c := p.Classes[q.Class.String()]
			p.Classes[q.Class.String()] = results.PortClass{
				Utilisation: Tidy(c.Utilisation + q.Load), DelayUs: max(c.DelayUs, results.Micros(q.Delay)),
				BacklogBytes: results.Bound(Tidy(float64(c.BacklogBytes) + q.Backlog/8)),
				BufferBytes:  results.Bound(Tidy(float64(c.BufferBytes) + q.Buffer/8)),
			}
			p.Utilisation = Tidy(p.Utilisation + q.Load)
		}
		ports[i] = p
	}
	return ports
}
