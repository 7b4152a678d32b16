package build

import "slices"

// maxRouteSteps bounds the search for routes to about half a second. It grows
// with sources times switches, unlike anything else in a file.
const maxRouteSteps = 100_000_000

// router holds the tree of shortest routes from one source. All routes of a
// flow come from one tree, so they never rejoin.
type router struct {
	// toSwitches and incoming list each node's ports in the order of the file.
	toSwitches, incoming [][]int

	source int
	// reached lists the source and its switches, nearest first.
	reached []int
	// rank is a node's place in reached, from 1, and entry the port that leads to it.
	rank, entry []int
	steps       int
}

// AddRoute gives a flow the path with the fewest hops. Among equals it takes
// the one that, from the source on, uses the links listed first. All links
// must have been added.
func (b *Builder) AddRoute(line, flow, source, destination int) {
	if source == Missing || destination == Missing || b.stopped {
		b.MarkDamaged(flow)
		return
	}
	path := b.route(source, destination)
	switch {
	case b.router.steps > maxRouteSteps:
		b.Fatalf(line, "the network has too many sources and switches to be routed; give the flows their paths")
	case source == destination:
		b.Errorf(line, "%q is both source and destination; correct one", b.nodeName(source))
	case path == nil:
		b.Errorf(line, "no route leads from %q to %q over switches; add the missing link", b.nodeName(source), b.nodeName(destination))
	default:
		b.addPorts(line, flow, path)
		return
	}
	b.MarkDamaged(flow)
}

func (b *Builder) route(source, destination int) []int {
	if b.router == nil {
		b.router = b.newRouter()
	}
	r, ports := b.router, b.Net.Ports
	if r.source != source {
		b.growTree(source)
	}
	last := Missing
	for _, port := range r.incoming[destination] {
		if rank := r.rank[ports[port].From]; rank > 0 && (last == Missing || rank < r.rank[ports[last].From]) {
			last = port
		}
	}
	r.steps += len(r.incoming[destination])
	if last == Missing {
		return nil
	}
	path := append(make([]int, 0, 4), last)
	for node := ports[last].From; node != source; node = ports[r.entry[node]].From {
		path = append(path, r.entry[node])
	}
	slices.Reverse(path)
	return slices.Clip(path)
}

func (b *Builder) newRouter() *router {
	n := len(b.Net.Nodes)
	r := &router{
		toSwitches: make([][]int, n), incoming: make([][]int, n),
		source: Missing, rank: make([]int, n), entry: make([]int, n),
	}
	for i, p := range b.Net.Ports {
		r.incoming[p.To] = append(r.incoming[p.To], i)
		if b.Net.Nodes[p.To].Switch {
			r.toSwitches[p.From] = append(r.toSwitches[p.From], i)
		}
	}
	return r
}

// growTree searches breadth first.
func (b *Builder) growTree(source int) {
	r := b.router
	for _, node := range r.reached {
		r.rank[node] = 0
	}
	r.source, r.reached, r.rank[source] = source, append(r.reached[:0], source), 1
	for i := 0; i < len(r.reached); i++ {
		for _, port := range r.toSwitches[r.reached[i]] {
			if to := b.Net.Ports[port].To; r.rank[to] == 0 {
				r.reached = append(r.reached, to)
				r.rank[to], r.entry[to] = len(r.reached), port
			}
			r.steps++
		}
	}
}
