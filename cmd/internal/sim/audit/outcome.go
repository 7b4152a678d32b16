package audit

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/blstune/blstune/analysis"
	"github.com/blstune/blstune/analysis/network"
	"github.com/blstune/blstune/cmd/internal/sim"
	"github.com/blstune/blstune/cmd/internal/summary"
	"github.com/blstune/blstune/results"
)

// excessesListed is how many of the bounds that frames passed a result describes.
const excessesListed = 10

// Outcome is an audit of given runs, which it can play again for their detail.
type Outcome struct {
	Audit
	simulator *sim.Simulator
	runs      []sim.Arrivals
	// slowest holds the slowest frame of each class that sent any.
	slowest  []journey
	followed *journey
}

type journey struct {
	bound    int // index into Bounds.Paths
	run      int
	passages []sim.Passage
}

// Play simulates the runs, one at a time.
func Play(ctx context.Context, s *sim.Simulator, net *network.Network, bounds *analysis.Bounds, runs []sim.Arrivals) (*Outcome, error) {
	o := &Outcome{Audit: Audit{net, bounds, s.Observe()}, simulator: s, runs: runs}
	for _, arrivals := range runs {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		o.Observed.Add(s.Run(arrivals))
	}
	for class := range network.Class(network.NumClasses) {
		if j := o.slowestOf(func(flow int) bool { return net.Flows[flow].Class == class }); j != nil {
			o.slowest = append(o.slowest, *j)
		}
	}
	return o, nil
}

// Follow has the result and the trace show one flow's slowest frame.
func (o *Outcome) Follow(flow int) { o.followed = o.slowestOf(func(f int) bool { return f == flow }) }

// slowestOf returns the slowest frame of some flows, or nil if they sent none.
func (o *Outcome) slowestOf(among func(flow int) bool) *journey {
	var worst sim.Delays
	var worstBound, worstPath int
	for i, bound := range o.Bounds.Paths {
		if !among(bound.Flow) {
			continue
		}
		if seen, path := o.destination(bound); seen.Most > worst.Most {
			worst, worstBound, worstPath = seen, i, path
		}
	}
	if worst.Most == 0 {
		return nil
	}
	return &journey{worstBound, worst.Run, o.simulator.Run(o.runs[worst.Run]).Slowest(o.Bounds.Paths[worstBound].Flow, worstPath)}
}

func (o *Outcome) analysis() summary.Analysis {
	return summary.Analysis{Network: o.Net, Bounds: o.Bounds}
}

// Result returns the bounds with what the frames met, less the long lists.
// It leaves the simulation's Mode and Seed to the caller.
func (o *Outcome) Result() *results.Result {
	r := o.analysis().Result("simulate")
	s := &results.Simulation{Runs: o.Observed.Runs, Frames: o.Observed.Frames, Transmissions: o.Observed.Transmissions}
	r.Simulation = s
	for _, j := range o.slowest {
		described := o.describeJourney(j)
		s.Slowest = append(s.Slowest, described)
		class := r.Classes[described.Class]
		class.ObservedUs = &described.ObservedUs
		r.Classes[described.Class] = class
	}
	if o.followed != nil {
		s.Followed = new(o.describeJourney(*o.followed))
	}
	present := slices.DeleteFunc(slices.Clone(o.Bounds.Classes[:]), func(c analysis.ClassBound) bool { return c.Flows == 0 })
	for i, class := range present {
		r.WorstPaths[i].ObservedUs = o.observedUs(class.WorstPath)
	}
	for c := range o.Comparisons() {
		if !c.Exceeded() {
			continue
		}
		if s.Exceeded++; s.Exceeded <= excessesListed {
			s.Excesses = append(s.Excesses, o.Describe(c))
		}
	}
	return r
}

// PathList lists every flow and destination with its longest delay. The copies
// of a flow are alike, so each shows the longest of them all.
func (o *Outcome) PathList() []results.Path {
	paths, origin := o.analysis().PathList()
	observed := make([]*float64, len(o.Bounds.Paths))
	for i := range observed {
		observed[i] = o.observedUs(i)
	}
	for i := range paths {
		paths[i].ObservedUs = observed[origin[i]]
	}
	return paths
}

// observedUs is nil for a path that saw no frame.
func (o *Outcome) observedUs(bound int) *float64 {
	seen, _ := o.destination(o.Bounds.Paths[bound])
	if seen.Most == 0 {
		return nil
	}
	return new(seen.Most.Micros())
}

func (o *Outcome) describeJourney(j journey) results.Journey {
	bound, last := o.Bounds.Paths[j.bound], j.passages[len(j.passages)-1]
	flow, frame := &o.Net.Flows[bound.Flow], o.runs[j.run][last.Frame]
	described := results.Journey{
		Class: flow.Class.String(), Flow: flow.CopyName(frame.Copy), Destination: o.Net.Destination(flow.Paths[bound.Path]),
		Run: j.run + 1, ReleaseUs: frame.Release.Micros(), ObservedUs: (last.End - frame.Release).Micros(), DelayUs: results.Micros(bound.Delay),
	}
	for _, p := range j.passages {
		described.Hops = append(described.Hops, results.Stay{
			Port: o.Net.PortName(p.Port), ObservedUs: (p.End - p.Queued).Micros(), DelayUs: results.Micros(o.analysis().Queue(flow, p.Port).Delay),
		})
	}
	return described
}

// WriteArrivals writes the runs in the form that a replay reads.
func (o *Outcome) WriteArrivals(w io.Writer) error { return o.simulator.WriteArrivals(w, o.runs) }

// ObservedTable has one row per flow and destination.
func ObservedTable(paths []results.Path) *results.Table {
	t := &results.Table{Name: "observed", Kind: results.KindData, Columns: []string{"flow", "destination", "class", "observed_us", "delay_us"}}
	for _, p := range paths {
		var observed results.Cell
		if p.ObservedUs != nil {
			observed = results.Number(*p.ObservedUs)
		}
		t.Rows = append(t.Rows, []results.Cell{
			results.Text(p.Flow), results.Text(p.Destination), results.Text(p.Class), observed, results.Number(float64(p.DelayUs)),
		})
	}
	return t
}

// Fault returns an error if frames passed a proven bound of the result.
func Fault(r *results.Result) error {
	if !r.Proven || r.Simulation.Exceeded == 0 {
		return nil
	}
	return fmt.Errorf("fault in blstune: frames passed %s of the proven method %s, so do not rely on its bounds for this network; "+
		"please report it, with the network and the files that --out saves", summary.Count(r.Simulation.Exceeded, "bound", "bounds"), r.Method)
}
