package sim

import (
	"cmp"
	"slices"

	"github.com/blstune/blstune/analysis/network"
)

// Passage is one frame's wait and transmission at one port.
type Passage struct {
	Port  int
	Frame int // index into the arrivals
	Class network.Class
	Level int

	Queued, Start, End Time
}

func (r *Run) describe(p *passage) Passage {
	h := &r.sim.hops[p.hop]
	queue := r.sim.queues[h.queue]
	return Passage{int(h.port), int(p.frame), queue.class, queue.level, p.queued, p.start, p.end}
}

// Slowest follows, port by port, the frame that took longest over one of a
// flow's paths. It is empty if the flow sent nothing.
func (r *Run) Slowest(flow, path int) []Passage {
	last, slowest, longest := r.sim.flows[flow].ends[path], int32(none), Time(0)
	for i := range r.passages {
		if p := &r.passages[i]; p.hop == last && p.sent() && r.delay(p) > longest {
			slowest, longest = int32(i), r.delay(p)
		}
	}
	var journey []Passage
	for i := slowest; i != none; i = r.passages[i].previous {
		journey = append(journey, r.describe(&r.passages[i]))
	}
	slices.Reverse(journey)
	return journey
}

// Sent lists what a port sent, in order.
func (r *Run) Sent(port int) []Passage {
	var sent []Passage
	for i := range r.passages {
		if p := &r.passages[i]; int(r.sim.hops[p.hop].port) == port && p.sent() {
			sent = append(sent, r.describe(p))
		}
	}
	slices.SortFunc(sent, func(a, b Passage) int { return cmp.Compare(a.Start, b.Start) })
	return sent
}

// Change is a port's state from one instant on. Its credit moves linearly to
// that of the next change.
type Change struct {
	At     Time
	Credit float64 // in bits
	Low    bool    // SCT ranks below RC
	// Sending is nil while the link is idle.
	Sending *Passage
}

// Trace returns every change of a port's credit slope, priority or frame, from
// its first frame until its credit is back at 0. It is for display: a threshold
// that is met between two picoseconds shows at the nearer one.
func (r *Run) Trace(port int) []Change {
	t := tracer{shaper: r.sim.ports[port].shaper, perBit: wholeLink * r.sim.ports[port].bitTime}
	sent := r.Sent(port)
	for i := range sent {
		p := &sent[i]
		t.span(p.Start, p.End, p)
		if i+1 == len(sent) {
			t.span(p.End, p.End+lastRelease, nil)
		} else if next := sent[i+1].Start; next > p.End {
			t.span(p.End, next, nil)
		}
	}
	return t.changes
}

type tracer struct {
	shaper  *shaper
	perBit  float64 // units of credit
	credit  credit
	changes []Change
}

// span records a time in which the link does one thing.
func (t *tracer) span(from, to Time, sending *Passage) {
	t.changes = append(t.changes, Change{from, t.credit.level.float() / t.perBit, t.credit.low, sending})
	s, before := t.shaper, t.credit
	if s == nil {
		return
	}
	meets := func(level, distance amount, slope uint64, low bool) {
		if at := from + Time(distance.float()/float64(slope)+0.5); at > from && at < to {
			t.changes = append(t.changes, Change{at, level.float() / t.perBit, low, sending})
		}
	}
	if sending != nil && sending.Class == network.SCT {
		if s.send(&t.credit, to-from); t.credit.level == s.ceiling {
			meets(s.ceiling, s.ceiling.minus(before.level), s.sendSlope, true)
		}
		return
	}
	s.rest(&t.credit, to-from)
	if before.low && !t.credit.low && s.resume != (amount{}) {
		meets(s.resume, before.level.minus(s.resume), s.idleSlope, false)
	}
	if t.credit.level == (amount{}) {
		meets(amount{}, before.level, s.idleSlope, false)
	}
}
