package scenario

import (
	"math"
	"testing"
)

func TestKnee(t *testing.T) {
	x := []float64{0, 2, 4, 6, 8}
	// y = 10x meets y = 46.5 + 0.5x at x = 93/19.
	if got := knee(x, []float64{0, 20, 40, 49.5, 50.5}); math.Abs(got-93./19) > 1e-12 {
		t.Errorf("got %v", got)
	}
	if got := knee(x, []float64{0, 20, 40, 60, math.Inf(1)}); !math.IsNaN(got) {
		t.Errorf("a curve that never levels off gave %v", got)
	}
}
