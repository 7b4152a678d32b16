package sim

import (
	"cmp"
	"slices"
)

// member is a stream at one port.
type member struct {
	stream int
	hop    int32
	// arrival is when its key frame should be queued there.
	arrival Time
}

// scratch holds buffers that one step of the search hands to the next.
type scratch struct {
	members, ahead, behind []member
	linkTime               []Time // by port
	keyArrival             []Time // by frame
}

// membersAt lists the streams that cross a port.
func (z *search) membersAt(port int32) []member {
	members := z.scratch.members[:0]
	for _, h := range z.ports[port].hops {
		f := z.hops[h].flow
		for c := range z.counts[f] {
			members = append(members, member{stream: z.firstStream[f] + c, hop: h})
		}
	}
	z.scratch.members = members
	z.work += len(members) / 8
	return members
}

// inputPort returns the port whose link brings a hop's frames, or none.
func (s *Simulator) inputPort(hop int32) int32 {
	if parent := s.hops[hop].parent; parent != none {
		return s.hops[parent].port
	}
	return none
}

// converge switches streams on so that their key frames reach one port back to
// back on each input link: those ahead end at the given instant, and those
// behind follow it, or start at it on a link with none ahead.
func (z *search) converge(instant Time, ahead, behind []member) {
	const unused = endOfTime
	streams, linkTime := z.trial.streams, z.scratch.linkTime
	inOrder := func(a, b member) int { return a.stream - b.stream }
	fill := func(t Time) {
		for i := range linkTime {
			linkTime[i] = t
		}
	}
	onLink := func(m *member) Time {
		return z.duration(&z.hops[z.hops[m.hop].parent], streams[m.stream].keyBits)
	}

	slices.SortFunc(ahead, inOrder)
	fill(instant)
	for i := len(ahead) - 1; i >= 0; i-- {
		m := &ahead[i]
		m.arrival = instant
		if link := z.inputPort(m.hop); link != none {
			m.arrival = linkTime[link]
			linkTime[link] = max(-searchSpan, linkTime[link]-onLink(m))
		}
	}
	for link, t := range linkTime {
		if linkTime[link] = instant; t == instant {
			linkTime[link] = unused
		}
	}
	slices.SortFunc(behind, inOrder)
	for i := range behind {
		m := &behind[i]
		m.arrival = instant
		if link := z.inputPort(m.hop); link != none {
			if linkTime[link] != unused {
				m.arrival = min(searchSpan, linkTime[link]+onLink(m))
			}
			linkTime[link] = m.arrival
		}
	}

	// Going back in time, give each frame the latest free slot on every link before.
	all := slices.Concat(ahead, behind)
	slices.SortFunc(all, func(a, b member) int { return cmp.Or(cmp.Compare(b.arrival, a.arrival), b.stream-a.stream) })
	fill(unused)
	for _, m := range all {
		st, t := &streams[m.stream], m.arrival
		for h := z.hops[m.hop].parent; h != none; h = z.hops[h].parent {
			port := z.hops[h].port
			t = max(-searchSpan, min(t-z.ports[port].latency, linkTime[port])-z.duration(&z.hops[h], st.keyBits))
			linkTime[port] = t
		}
		st.on, st.at = true, t
	}
	z.work += len(all) + len(linkTime)/8
}
