package curve

import (
	"math"
	"math/rand/v2"
	"testing"
)

func near(got, want float64) bool {
	return got == want || math.Abs(got-want) <= 1e-9*max(1, math.Abs(want))
}

func wantValues(t *testing.T, c Curve, points ...[2]float64) {
	t.Helper()
	for _, p := range points {
		if got := c.At(p[0]); !near(got, p[1]) {
			t.Errorf("at %v: %v, want %v", p[0], got, p[1])
		}
	}
}

func TestClosureHoldsThroughADip(t *testing.T) {
	var a Arena
	polyline := a.Of(Piece{0, 0, 4}, Piece{1, 4, -3}, Piece{2, 1, 2})
	wantValues(t, a.Closure(polyline), [2]float64{0.5, 2}, [2]float64{1, 4}, [2]float64{2, 4}, [2]float64{3.5, 4}, [2]float64{5, 7})
}

func TestStaircaseCountsClosedWindows(t *testing.T) {
	var a Arena
	// The second frame can come exactly one period after the first.
	wantValues(t, a.Staircase([]Stair{{8000, 1e-3, 0}}, 1), [2]float64{0, 8000}, [2]float64{1e-3 - 1e-12, 8000}, [2]float64{1e-3, 16000})
	// A jitter of 2.5 periods bunches three frames; past the horizon the token bucket takes over.
	wantValues(t, a.Staircase([]Stair{{7, 10, 25}}, 30), [2]float64{0, 21}, [2]float64{5, 28}, [2]float64{29, 42}, [2]float64{30, 45.5})
}

func TestLinkSlowsEveryStep(t *testing.T) {
	var a Arena
	shaped := a.ShapeByLink(a.Staircase([]Stair{{100, 1000, 0}}, 5000), 2, 10)
	wantValues(t, shaped, [2]float64{0, 10}, [2]float64{45, 100}, [2]float64{999, 100}, [2]float64{1000, 110}, [2]float64{1020, 150})
}

func TestDeviationsOfABucket(t *testing.T) {
	var a Arena
	service := a.RateLatency(5, 3)
	for _, c := range []struct{ burst, rate, delay, backlog float64 }{{20, 2, 7, 26}, {20, 5, 7, 35}, {20, 5.01, inf, inf}, {inf, 1, inf, inf}} {
		arrival := a.TokenBucket(c.burst, c.rate)
		if h, v := a.HorizontalDeviation(arrival, service), a.VerticalDeviation(arrival, service); !near(h, c.delay) || !near(v, c.backlog) {
			t.Errorf("%+v: delay %v, backlog %v", c, h, v)
		}
	}
	// The bucket outruns the first piece, so the worst bit is at the crossing, at t = 10 and 10 bits.
	if h := a.HorizontalDeviation(a.TokenBucket(4, 2), a.Max(a.RateLatency(1, 0), a.RateLatency(5, 8))); !near(h, 7) {
		t.Errorf("against two pieces: %v, want 7", h)
	}
}

func TestConvolutionWithZeroServesNothing(t *testing.T) {
	var a Arena
	zero := a.ConvolveConvex(a.RateLatency(50e6, 10e-6), a.RateLatency(0, 0))
	wantValues(t, zero, [2]float64{0, 0}, [2]float64{1e9, 0})
	if h := a.HorizontalDeviation(a.TokenBucket(8000, 8e6), zero); h != inf {
		t.Errorf("delay %v, want +Inf", h)
	}
}

func TestFIFOAgainstBlindMultiplexing(t *testing.T) {
	var a Arena
	link, flow := a.RateLatency(100, 0), a.TokenBucket(8000, 8) // in bits and µs
	if h := a.HorizontalDeviation(a.Sum(flow, flow), link); !near(h, 160) {
		t.Errorf("FIFO: %v µs, want 160", h)
	}
	if h := a.HorizontalDeviation(flow, a.Leftover(link, flow)); !near(h, 16000./92) {
		t.Errorf("blind: %v µs, want 173.913", h)
	}
}

func randomStaircase(a *Arena, r *rand.Rand) Curve {
	stairs := make([]Stair, 1+r.IntN(4))
	for i := range stairs {
		stairs[i] = Stair{Size: 1 + 3*r.Float64(), Period: 20 + 60*r.Float64(), Jitter: 100 * r.Float64()}
	}
	return a.Staircase(stairs, 200*r.Float64())
}

// The operations are checked against their definitions, on a grid of this step.
const gridStep, gridEnd = 0.05, 300.0

func TestOperationsMatchTheirDefinitions(t *testing.T) {
	for seed := range uint64(60) {
		var a Arena
		r := rand.New(rand.NewPCG(seed, 0))
		f, g, rate := randomStaircase(&a, r), randomStaircase(&a, r), 0.1+r.Float64()
		link, shift := a.RateLatency(1, 9*r.Float64()), 50*r.Float64()
		sum, lower, upper, advanced := a.Sum(f, g), a.Min(f, link), a.Max(f, link), a.Advance(f, shift)
		leftover, shaped := a.Leftover(link, f), a.ShapeByLink(f, rate, 1)

		highest, drained := 0.0, 0.0
		for x := 0.0; x < gridEnd; x += gridStep {
			if !near(sum.At(x), f.At(x)+g.At(x)) || !near(advanced.At(x), f.At(x+shift)) ||
				!near(lower.At(x), min(f.At(x), link.At(x))) || !near(upper.At(x), max(f.At(x), link.At(x))) {
				t.Fatalf("seed %d: a pointwise operation is wrong at %v", seed, x)
			}
			highest = max(highest, link.At(x)-f.At(x))
			if got := leftover.At(x); got < highest-1e-9 || got > highest+gridStep {
				t.Fatalf("seed %d: leftover at %v is %v, want about %v", seed, x, got, highest)
			}
			if got, want := shaped.At(x), min(f.At(x), 1+drained); math.Abs(got-want) > 2*gridStep {
				t.Fatalf("seed %d: shaped at %v is %v, want about %v", seed, x, got, want)
			}
			drained = min(drained+rate*gridStep, f.At(x))
		}
	}
}

func TestDelayIsTheLeastShiftThatCovers(t *testing.T) {
	for seed := range uint64(100) {
		var a Arena
		r := rand.New(rand.NewPCG(seed, 1))
		arrival := a.ShapeByLink(randomStaircase(&a, r), 0.5+2*r.Float64(), 1)
		service := a.Leftover(a.RateLatency(2, 5), randomStaircase(&a, r))
		covers := func(delay float64) bool {
			for x := 0.0; x < gridEnd; x += gridStep {
				if arrival.At(x) > service.At(x+delay)+1e-9 {
					return false
				}
			}
			return true
		}
		if h := a.HorizontalDeviation(arrival, service); !covers(h) || covers(h-3*gridStep) {
			t.Errorf("seed %d: %v is not the least delay", seed, h)
		}
	}
}

func TestConvolutionAddsLatenciesAndKeepsTheLowerRate(t *testing.T) {
	var a Arena
	f, g := a.Max(a.RateLatency(1, 2), a.RateLatency(7, 8)), a.RateLatency(3, 5) // f bends at t = 9
	for _, c := range []Curve{a.ConvolveConvex(f, g), a.ConvolveConvex(g, f)} {
		wantValues(t, c, [2]float64{7, 0}, [2]float64{14, 7}, [2]float64{16, 13})
	}
}
