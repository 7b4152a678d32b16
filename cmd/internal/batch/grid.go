package batch

import (
	"github.com/blstune/blstune/analysis"
	"github.com/blstune/blstune/analysis/network"
	"github.com/blstune/blstune/cmd/internal/study"
)

// Grid is a product of choices. An axis with nothing on it gives no point.
type Grid struct {
	Analyses []analysis.Options
	SCT, RC  []study.Load
	// Settings give each point its Mode, Shaper and Search.
	Settings []study.Point
}

// Points returns every combination, with the last of Grid's axes varying fastest.
func (g Grid) Points() []study.Point {
	points := make([]study.Point, 0, len(g.Analyses)*len(g.SCT)*len(g.RC)*len(g.Settings))
	for _, options := range g.Analyses {
		for _, sct := range g.SCT {
			for _, rc := range g.RC {
				for _, p := range g.Settings {
					p.Analysis, p.SCT, p.RC = options, sct, rc
					points = append(points, p)
				}
			}
		}
	}
	return points
}

// CheckLoads finds, before any work, a load that the network's class cannot take.
func CheckLoads(net *network.Network, class network.Class, loads []study.Load) error {
	for _, load := range loads {
		if _, err := study.WithClassLoad(net, class, load); err != nil {
			return err
		}
	}
	return nil
}
