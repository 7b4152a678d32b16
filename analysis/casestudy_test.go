package analysis_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/blstune/blstune/analysis"
	"github.com/blstune/blstune/analysis/network"
	"github.com/blstune/blstune/configs/netfile"
)

var paperSetting = &network.Shaper{BW: 0.46, MaxCredit: 22118}

func caseStudy(t testing.TB, rcFlows int) *network.Network {
	t.Helper()
	file, err := netfile.Load("a380", netfile.Overrides{})
	if err != nil {
		t.Fatal(err)
	}
	for i, f := range file.Network.Flows {
		if f.Class == network.RC {
			file.Network.Flows[i].Count = rcFlows
		}
	}
	return file.Network
}

// The expected values come from a separate implementation of the two methods.
func TestReferenceValues(t *testing.T) {
	for _, c := range []struct {
		method  analysis.Method
		rcFlows int
		shaper  *network.Shaper
		sct, rc float64
	}{
		{analysis.Paper, 1, nil, 826.44, 1137.65},
		{analysis.Paper, 5, nil, 826.44, 1610.04},
		{analysis.Paper, 10, nil, 826.44, 2200.53},
		{analysis.Paper, 21, nil, 826.44, 3499.61},
		{analysis.Paper, 1, paperSetting, 937.56, 313.05},
		{analysis.Paper, 5, paperSetting, 1397.81, 952.34},
		{analysis.Paper, 10, paperSetting, 1907.48, 1751.44},
		{analysis.Paper, 21, paperSetting, 1907.48, 3305.64},
		{analysis.Blind, 5, nil, 1143.2, 2038.9},
	} {
		worst := analyse(t, caseStudy(t, c.rcFlows).WithShaper(c.shaper), analysis.Options{Method: c.method}).Score.Worst
		if math.Abs(worst[network.SCT]*1e6/c.sct-1) > 1e-4 || math.Abs(worst[network.RC]*1e6/c.rc-1) > 1e-4 {
			t.Errorf("%+v: got %v", c, worst)
		}
	}
}

// Giving every port a setting of its own keeps twin ports from being merged,
// and writing the flows out keeps their counts from being used.
func TestSharedWorkChangesNoBound(t *testing.T) {
	compact := caseStudy(t, 5).WithShaper(paperSetting)
	spelled := compact.Clone()
	spelled.Flows = nil
	for _, f := range compact.Flows {
		for i := range f.Count {
			single := f
			single.Name, single.Count = f.CopyName(i), 1
			spelled.Flows = append(spelled.Flows, single)
		}
	}
	for i := range spelled.Ports {
		spelled.Ports[i].BLS = network.Override{Set: true, Shaper: &network.Shaper{BW: 0.46, MaxCredit: 22118 + 1e-9*float64(i)}}
	}
	for _, method := range allMethods {
		options := analysis.Options{Method: method}
		want, got := analyse(t, compact, options).Score, analyse(t, spelled, options).Score
		for class := range got.Worst {
			wantMicros(t, fmt.Sprint(method, " ", network.Class(class)), got.Worst[class], want.Worst[class]*1e6)
		}
		wantMicros(t, "the mean", got.MeanRC, want.MeanRC*1e6)
	}
}

func BenchmarkEvaluateA380(b *testing.B) {
	for _, method := range allMethods {
		b.Run(string(method), func(b *testing.B) {
			evaluator, err := analysis.Prepare(caseStudy(b, 10), analysis.Options{Method: method})
			if err != nil {
				b.Fatal(err)
			}
			shaper := *paperSetting
			for b.Loop() {
				shaper.BW = 0.9 - shaper.BW // a new setting each time, so that nothing is reused
				evaluator.Evaluate(&shaper)
			}
		})
	}
}

func BenchmarkPrepareA380(b *testing.B) {
	net := caseStudy(b, 10)
	for b.Loop() {
		if _, err := analysis.Prepare(net, analysis.Options{}); err != nil {
			b.Fatal(err)
		}
	}
}
