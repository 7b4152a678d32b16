package audit

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/blstune/blstune/analysis"
	"github.com/blstune/blstune/analysis/network"
	"github.com/blstune/blstune/cmd/internal/sim"
	"github.com/blstune/blstune/cmd/internal/study"
)

// Sizes and work are counted in transmissions.
const (
	randomRuns       = 7
	runSize          = 400_000
	searchesPerClass = 4
	searchWork       = 5_000_000
)

// Plan says what traffic to make. The traffic does not depend on Jobs.
type Plan struct {
	Seed int64
	// WorstCase puts searches in the place of the random runs.
	WorstCase bool
	// Flow, unless nil, is the index of the only flow that the searches aim at.
	Flow *int
	// Effort multiplies the work of each search.
	Effort int
	Jobs   int
}

// Traffic returns the arrivals of each run. The first is synchronous, so that
// every path sees a frame.
func (p Plan) Traffic(ctx context.Context, s *sim.Simulator, net *network.Network, bounds *analysis.Bounds) ([]sim.Arrivals, error) {
	makers := []func(*rand.Rand) sim.Arrivals{func(*rand.Rand) sim.Arrivals { return s.Synchronous(runSize) }}
	if p.WorstCase {
		for _, target := range p.targets(net, bounds) {
			makers = append(makers, func(rng *rand.Rand) sim.Arrivals { return s.Search(ctx, target, rng, p.Effort*searchWork) })
		}
	} else {
		for range randomRuns {
			makers = append(makers, func(rng *rand.Rand) sim.Arrivals { return s.Random(rng, runSize) })
		}
	}

	return study.Parallel(ctx, len(makers), p.Jobs, func(_ context.Context, i int) (sim.Arrivals, error) {
		run := makers[i](rand.New(rand.NewPCG(uint64(p.Seed), uint64(i))))
		// Traffic that broke a contract could pass a bound that is right.
		return run, cmp.Or(ctx.Err(), s.Check(run))
	})
}

// targets shares each class's searches among its paths with the largest bounds.
// Of paths with equal bounds, which are most likely alike, one stands for all.
func (p Plan) targets(net *network.Network, bounds *analysis.Bounds) (targets []sim.Target) {
	for class := range network.Class(network.NumClasses) {
		paths := slices.DeleteFunc(slices.Clone(bounds.Paths), func(b analysis.PathBound) bool {
			return net.Flows[b.Flow].Class != class || p.Flow != nil && b.Flow != *p.Flow
		})
		slices.SortStableFunc(paths, func(a, b analysis.PathBound) int { return cmp.Compare(b.Delay, a.Delay) })
		paths = slices.CompactFunc(paths, func(a, b analysis.PathBound) bool { return a.Delay == b.Delay })
		// A path whose bound is far below the worst cannot show the worst delay.
		if far := slices.IndexFunc(paths, func(b analysis.PathBound) bool { return b.Delay < 0.75*paths[0].Delay }); far > 0 {
			paths = paths[:far]
		}
		for i := 0; i < searchesPerClass && len(paths) > 0; i++ {
			path := paths[i%len(paths)]
			targets = append(targets, sim.Target{Flow: path.Flow, Path: path.Path})
		}
	}
	return targets
}
