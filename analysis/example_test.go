package analysis_test

import (
	"fmt"
	"log"

	"github.com/blstune/blstune/analysis"
	"github.com/blstune/blstune/analysis/network"
	"github.com/blstune/blstune/configs/netfile"
)

func ExampleAnalyze() {
	file, err := netfile.Load("a380", netfile.Overrides{})
	if err != nil {
		log.Fatal(err)
	}
	net := file.Network.WithShaper(&network.Shaper{BW: 0.46, MaxCredit: 22118})
	bounds, err := analysis.Analyze(net, analysis.Options{Method: analysis.Paper})
	if err != nil {
		log.Fatal(err)
	}
	worst := bounds.Paths[bounds.Classes[network.RC].WorstPath]
	fmt.Printf("feasible: %v; %s takes up to %.1f µs\n", bounds.Feasible(), net.Flows[worst.Flow].Name, worst.Delay*1e6)
	// Output: feasible: true; A0-RC takes up to 1751.4 µs
}

func ExampleEvaluator() {
	file, err := netfile.Load("a380", netfile.Overrides{})
	if err != nil {
		log.Fatal(err)
	}
	evaluator, err := analysis.Prepare(file.Network, analysis.Options{Isolate: true})
	if err != nil {
		log.Fatal(err)
	}
	for _, bw := range []float64{0.3, 0.4, 0.5} {
		score := evaluator.Evaluate(&network.Shaper{BW: bw, MaxCredit: 8000, ResumeCredit: 1000})
		fmt.Println(bw, score.Feasible())
	}
	// Output:
	// 0.3 false
	// 0.4 true
	// 0.5 true
}
