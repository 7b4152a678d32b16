package plots

import (
	"cmp"
	"math"
	"slices"
)

// paretoFigures shows the best RC bound for each SCT bound, among settings of note.
func paretoFigures(t table) []*figure {
	sct, rc := t.numbers("sct_delay_us"), t.numbers("rc_delay_us")
	deadlines := levels(t.numbers("sct_deadline_us"), t.allRows())
	front := pointsAt(t.rowsWhere("role", "front"), sct, rc)
	slices.SortFunc(front, func(p, q point) int { return cmp.Compare(p.x, q.x) })
	frontPen := pen{stroke(blue, 0.8, 1, 1.5), marker{circle, blue, 1.8, false}}
	landmarks := []struct {
		role, label string
		marker      marker
	}{
		{"plain", "Plain priority (legacy AFDX)", marker{square, black, 3.6, true}},
		{"paper", "The paper's setting", marker{triangle, orange, 4.4, false}},
		{"present", "Present setting", marker{diamond, green, 4, false}},
		{"optimum", "Optimum", optimumPen.marker},
	}

	p := &panel{
		x:      fittedAxis("Worst SCT delay bound (µs)", sct, deadlines),
		y:      fittedAxis("Worst RC delay bound (µs)", rc, nil),
		height: panelHeight + 20,
		paint: func(a area) {
			for _, deadline := range deadlines {
				a.vertical(deadlinePen.line, deadline)
			}
			// Steps, since nothing says that a setting lies between two points.
			a.line(frontPen.line, steps(front))
			for _, landmark := range landmarks {
				for _, at := range pointsAt(t.rowsWhere("role", landmark.role), sct, rc) {
					a.scatter(landmark.marker, []point{at})
				}
			}
			// Last, so that it shows which of those settings are on the front.
			a.scatter(frontPen.marker, front)
			if len(front) == 0 {
				a.say("No setting bounds both classes")
			}
		},
	}
	f := &figure{title: "Pareto front: RC bound against SCT bound", notes: []string{join(separator, t.conditions()...)}, panels: []*panel{p}}
	f.legend.marks.add("Pareto front of the BLS", frontPen)
	for _, landmark := range landmarks {
		if rows := t.rowsWhere("role", landmark.role); len(rows) > 0 && !math.IsNaN(sct[rows[0]]) {
			f.legend.series.add(join(": ", landmark.label, t.setting(rows[0])), pen{marker: landmark.marker})
		}
	}
	if len(deadlines) > 0 {
		f.legend.marks.add(t.deadlineLabel("SCT"), deadlinePen)
	}
	f.legend.marks.addUnbounded(p.x, p.y)
	return []*figure{f}
}
