package sim

import (
	"math"

	"github.com/blstune/blstune/analysis/network"
)

// style varies a critical instant. The zero style is the textbook one.
type style struct {
	// history is how long the streams have been sending, in rounds: the time
	// that the port takes for one frame of each.
	history float64
	// forward starts all streams together and lets the history follow. Otherwise
	// they meet at its end.
	forward bool
	// stagger is the chance that a priority level comes early. That charges the
	// credit, or has a lower level hold SCT back.
	stagger float64
}

// construct makes the trial a critical instant and evaluates it. It follows
// one frame of the target, and has the other streams meet it at each port.
func (z *search) construct(textbook bool) {
	var st style
	first := 0
	if z.measure != PathDelay && (textbook || z.rng.IntN(2) == 0) {
		first = len(z.route) - 1
	}
	if !textbook {
		st = style{forward: z.rng.IntN(2) == 0, stagger: float64(z.rng.IntN(3)) / 3}
		if z.rng.IntN(3) > 0 {
			st.history = math.Pow(32, z.rng.Float64()) / 2
		}
	}
	p := z.trial
	copy(p.streams, z.idle)
	p.until = 0
	instant := Time(0)
	for step := first; step < len(z.route); step++ {
		z.meet(step, instant, st)
		z.settle(step)
		if p.victim == none {
			return
		}
		z.block(step)
		instant = min(searchSpan, p.run.passages[p.victim].end+z.ports[z.hops[z.route[step]].port].latency)
	}
}

// overtakes reports whether a frame at one hop can pass a waiting frame at
// another hop of the same port.
func (s *Simulator) overtakes(hop, waiting int32) bool {
	a, b := &s.hops[hop], &s.hops[waiting]
	shaped := s.ports[a.port].shaper != nil
	return a.queue < b.queue || shaped && s.queues[a.queue].class == network.RC && s.queues[b.queue].class == network.SCT
}

// meet schedules the streams that are still off and can delay the victim at one
// hop: its own level just ahead of it, and those that overtake it just behind.
func (z *search) meet(step int, instant Time, st style) {
	p, target := z.trial, z.route[step]
	port, queue := &z.ports[z.hops[target].port], z.hops[target].queue
	members := z.membersAt(z.hops[target].port)
	round := 0.0
	for _, m := range members {
		round += float64(z.hops[m.hop].longest)
	}
	history := toTime(st.history*round, searchSpan)
	p.until = max(p.until, instant+toTime(round, searchSpan))
	if st.forward {
		p.until = max(p.until, instant+history)
	}

	for q := port.firstQueue; q < port.endQueue; q++ {
		if z.rng.Float64() >= st.stagger {
			continue
		}
		early, share := z.scratch.ahead[:0], z.rng.Float64()*2
		for _, m := range members {
			if z.hops[m.hop].queue == q && !p.streams[m.stream].on && m.stream != len(p.streams)-1 && z.rng.Float64() < share {
				early = append(early, m)
			}
		}
		z.converge(instant-toTime(round*math.Pow(z.rng.Float64(), 2), searchSpan), early, nil)
	}

	ahead, behind := z.scratch.ahead[:0], z.scratch.behind[:0]
	for _, m := range members {
		s := &p.streams[m.stream]
		switch {
		case s.on:
			continue
		case z.hops[m.hop].queue == queue:
			ahead = append(ahead, m)
		case z.overtakes(m.hop, target):
			behind = append(behind, m)
		default:
			continue
		}
		f := &z.flows[s.flow]
		if st.forward || z.hops[m.hop].queue != queue {
			s.late = f.jitter
		}
		if !st.forward {
			s.earlier = int(min((history+f.jitter-s.late)/f.bag, Time(z.spare)))
		}
	}
	z.scratch.ahead, z.scratch.behind = ahead, behind
	z.converge(instant, ahead, behind)
}

// settle evaluates the trial, and lets its streams go on while the victim waits.
func (z *search) settle(step int) {
	const extensions = 3
	p := z.trial
	z.evaluate(step)
	for range extensions {
		if p.victim == none {
			return
		}
		victim, frames := &p.run.passages[p.victim], len(p.arrivals)
		if victim.start <= p.until {
			return
		}
		p.until = later(victim.end, p.run.delay(victim))
		if z.expand(p, z.spare); len(p.arrivals) == frames && frames < z.spare {
			return
		}
		z.evaluate(step)
	}
}

// later adds a margin to an instant, within the span of a plan.
func later(instant, margin Time) Time {
	return min(instant, searchSpan) + min(margin, searchSpan)
}

// block has the largest unused frame of a lower level begin just before the
// victim's busy period at one hop, if that delays it more.
func (z *search) block(step int) {
	p, target := z.trial, z.route[step]
	blocker, longest := member{}, Time(0)
	for _, m := range z.membersAt(z.hops[target].port) {
		d := z.hops[m.hop].longest
		if !p.streams[m.stream].on && (d > longest || d == longest && z.rng.IntN(2) == 0) {
			blocker, longest = m, d
		}
	}
	if longest == 0 {
		return
	}
	without := p.score
	z.converge(p.run.busySince(p.victim)-1, []member{blocker}, nil)
	if z.settle(step); p.score < without {
		p.streams[blocker.stream].on = false
		z.evaluate(step)
	}
}
