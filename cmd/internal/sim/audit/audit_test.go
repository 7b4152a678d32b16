package audit

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/blstune/blstune/analysis"
	"github.com/blstune/blstune/analysis/network"
	"github.com/blstune/blstune/cmd/internal/sim"
	"github.com/blstune/blstune/cmd/internal/study"
	"github.com/blstune/blstune/cmd/internal/testenv"
	"github.com/blstune/blstune/configs/netfile"
	"github.com/blstune/blstune/results"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func tight(net *network.Network) *analysis.Bounds {
	return must(analysis.Analyze(net, analysis.Options{Method: analysis.Tight}))
}

func play(t testing.TB, net *network.Network, bounds *analysis.Bounds, plan Plan) *Outcome {
	s := must(sim.New(net))
	plan.Effort, plan.Jobs = 1, max(plan.Jobs, 2)
	return must(Play(t.Context(), s, net, bounds, must(plan.Traffic(t.Context(), s, net, bounds))))
}

// caseStudy is a380 with 47 SCT and 5 RC flows, under the paper's setting.
func caseStudy() *network.Network {
	net := must(study.WithLoad(must(netfile.Load("a380", netfile.Overrides{})).Network, "47", "5"))
	return net.WithShaper(&network.Shaper{BW: 0.46, MaxCredit: 22118})
}

// redundant sends 1000 B from A to B over two switches, in 200 µs and in 300 µs.
func redundant() *network.Network {
	return &network.Network{
		Nodes: []network.Node{{Name: "A"}, {Name: "B"}, {Name: "S", Switch: true, Latency: 40e-6}, {Name: "T", Switch: true, Latency: 140e-6}},
		Ports: []network.Port{{From: 0, To: 2, Rate: 1e8}, {From: 2, To: 1, Rate: 1e8}, {From: 0, To: 3, Rate: 1e8}, {From: 3, To: 1, Rate: 1e8}},
		Flows: []network.Flow{{Name: "f", Class: network.RC, Count: 1, MinFrame: 8000, MaxFrame: 8000, BAG: 1e-3, Paths: [][]int{{0, 1}, {2, 3}}}},
	}
}

func reached(r *results.Result, class string) float64 {
	return *r.Classes[class].ObservedUs / float64(r.Classes[class].WorstDelayUs)
}

func TestWorstCaseComesNearTheBoundsOfTheCaseStudy(t *testing.T) {
	net := caseStudy()
	r := play(t, net, tight(net), Plan{Seed: 1, WorstCase: true}).Result()
	for _, class := range []string{"SCT", "RC"} {
		if share := reached(r, class); share < 0.75 {
			t.Errorf("%s reaches %.1f%% of its bound, want 75%% or more", class, 100*share)
		}
	}
	if err := Fault(r); err != nil {
		t.Error(err, r.Simulation.Excesses)
	}
}

func TestWorstCaseFindsThreeSimultaneousFrames(t *testing.T) {
	net := must(netfile.Load(testenv.SharedData(t, "wopanets/3ESE.xml"), netfile.Overrides{})).Network
	slowest := play(t, net, tight(net), Plan{WorstCase: true}).Result().Simulation.Slowest
	if len(slowest) != 1 || slowest[0].ObservedUs != 341.44 {
		t.Errorf("slowest frames %+v, want one of 341.44 µs", slowest)
	}
}

func TestRedundantDestinationTakesTheSlowerPath(t *testing.T) {
	net := redundant()
	bounds := tight(net)
	bounds.Paths[0].Path = 0 // whichever path the analysis takes for the slower
	o := play(t, net, bounds, Plan{})
	if paths := o.PathList(); len(paths) != 1 || *paths[0].ObservedUs != 300 {
		t.Errorf("paths %+v, want one of 300 µs", paths)
	}
	if hops := o.Result().Simulation.Slowest[0].Hops; hops[1].Port != "T>B" {
		t.Errorf("the slowest frame took %+v, want the way over T", hops)
	}
	for c := range o.Comparisons() {
		if c.Exceeded() || c.Quantity == PathJitter && math.Abs(c.Observed-100e-6) > 1e-15 {
			t.Error(o.Describe(c))
		}
	}
}

func TestOnlyAProvenBoundThatIsPassedIsAFault(t *testing.T) {
	net := redundant()
	for method, want := range map[analysis.Method]string{analysis.Tight: "FAULT", analysis.TFA: "FAULT", analysis.Paper: "not proven. Design"} {
		bounds := tight(net)
		bounds.Options.Method = method
		bounds.Paths[0].Delay -= 1e-9
		r := play(t, net, bounds, Plan{}).Result()
		var text bytes.Buffer
		Print(&text, r)
		for _, part := range []string{want, `flow "f" to "B": delay of 300 µs against a bound of 299.999 µs`} {
			if !strings.Contains(text.String(), part) {
				t.Errorf("%s: the text lacks %q:\n%s", method, part, &text)
			}
		}
		if err := Fault(r); (err != nil) != method.Proven() {
			t.Errorf("%s: fault = %v", method, err)
		}
	}
}

func TestTrafficDoesNotDependOnJobs(t *testing.T) {
	net := must(netfile.Load("../../../../configs/example.yaml", netfile.Overrides{})).Network
	for _, worstCase := range []bool{false, true} {
		few := play(t, net, tight(net), Plan{Seed: 7, WorstCase: worstCase, Jobs: 2})
		many := play(t, net, tight(net), Plan{Seed: 7, WorstCase: worstCase, Jobs: 9})
		if !reflect.DeepEqual(few.runs, many.runs) {
			t.Errorf("worst case %v: the arrivals differ", worstCase)
		}
	}
}

func TestInterruptEndsTheSearch(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	net := redundant()
	if _, err := (Plan{WorstCase: true, Effort: 1, Jobs: 1}).Traffic(ctx, must(sim.New(net)), net, tight(net)); !errors.Is(err, context.Canceled) {
		t.Errorf("error = %v, want that of the context", err)
	}
}

func TestTraceShowsAPortWhereThePriorityChanges(t *testing.T) {
	net := caseStudy()
	s := must(sim.New(net))
	trace := must(must(Play(t.Context(), s, net, tight(net), []sim.Arrivals{s.Synchronous(runSize)})).Trace(nil))
	credit, priority, drops := trace.Column("credit_bits"), trace.Column("priority"), 0
	for row := 1; row < len(trace.Rows); row++ {
		if priority(row).String() == "low" && priority(row-1).String() == "high" {
			drops++
			if bits, _ := credit(row).Float(); bits != 22118 {
				t.Errorf("SCT drops at a credit of %v bit", bits)
			}
		}
	}
	if drops < 3 || len(trace.Rows) > rowsShown {
		t.Errorf("SCT drops %d times in %d rows, want 3 or more in a figure's worth", drops, len(trace.Rows))
	}
}

func BenchmarkWorstCaseA380(b *testing.B) {
	net := caseStudy()
	for b.Loop() {
		r := play(b, net, tight(net), Plan{Seed: 1, WorstCase: true}).Result()
		b.ReportMetric(100*reached(r, "SCT"), "%SCT")
		b.ReportMetric(100*reached(r, "RC"), "%RC")
	}
}

// BenchmarkPortsAloneA380 aims at each switch port of the worst paths by itself.
func BenchmarkPortsAloneA380(b *testing.B) {
	net := caseStudy()
	s, bounds := must(sim.New(net)), tight(net)
	for b.Loop() {
		for _, class := range []network.Class{network.SCT, network.RC} {
			worst := bounds.Paths[bounds.Classes[class].WorstPath]
			for hop := 1; hop <= 2; hop++ {
				target, observed := sim.Target{Measure: sim.QueueDelay, Flow: worst.Flow, Path: worst.Path, Hop: hop}, s.Observe()
				for seed := range uint64(2) {
					observed.Add(s.Run(s.Search(b.Context(), target, rand.New(rand.NewPCG(seed, 7)), searchWork)))
				}
				port := net.Flows[worst.Flow].Paths[worst.Path][hop]
				b.ReportMetric(observed.Queue(port, class, 0).Most.Micros(), fmt.Sprintf("µs/%v-switch-%d", class, hop))
			}
		}
	}
}

func BenchmarkRunA380(b *testing.B) {
	s := must(sim.New(caseStudy()))
	arrivals, observed := s.Synchronous(runSize), s.Observe()
	for b.Loop() {
		observed.Add(s.Run(arrivals))
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(observed.Transmissions), "ns/transmission")
}
