package summary

import (
	"slices"

	"github.com/blstune/blstune/analysis/network"
	"github.com/blstune/blstune/results"
)

// ClassNames are the keys of a result's classes, in order of priority.
var ClassNames = []string{network.SCT.String(), network.RC.String(), network.BE.String()}

func boundCell(b results.Bound) results.Cell { return results.Number(float64(b)) }

// YesOrNo is how tables spell a truth value.
func YesOrNo(yes bool) results.Cell {
	if yes {
		return results.Text("yes")
	}
	return results.Text("no")
}

// Labelled adds the columns network, method, isolate and margin, so that
// a table or figure that travels alone still says how it was computed.
func Labelled(c results.Conditions, tables ...*results.Table) []*results.Table {
	for _, t := range tables {
		t.Columns = slices.Concat(t.Columns, []string{"network", "method", "isolate", "margin"})
		for i, row := range t.Rows {
			t.Rows[i] = append(row, results.Text(c.Network.Name), results.Text(c.Method), YesOrNo(c.Isolate), results.Number(c.Margin))
		}
	}
	return tables
}

// PathTable has one row per flow and destination.
func PathTable(paths []results.Path) *results.Table {
	t := &results.Table{
		Name: "paths", Kind: results.KindData,
		Columns: []string{"flow", "destination", "class", "delay_us", "jitter_us", "deadline_us"},
	}
	for _, p := range paths {
		var deadline results.Cell
		if p.DeadlineUs.Finite() {
			deadline = boundCell(p.DeadlineUs)
		}
		t.Rows = append(t.Rows, []results.Cell{
			results.Text(p.Flow), results.Text(p.Destination), results.Text(p.Class), boundCell(p.DelayUs), boundCell(p.JitterUs), deadline,
		})
	}
	return t
}

// QueueTable has one row per port and class, for sizing buffers.
func QueueTable(ports []results.Port) *results.Table {
	t := &results.Table{
		Name: "queues", Kind: results.KindData,
		Columns: []string{"from", "to", "class", "utilisation_pct", "delay_us", "backlog_bytes", "buffer_bytes"},
	}
	for _, p := range ports {
		for _, name := range ClassNames {
			if c, ok := p.Classes[name]; ok {
				t.Rows = append(t.Rows, []results.Cell{
					results.Text(p.From), results.Text(p.To), results.Text(name), results.Number(Tidy(100 * c.Utilisation)),
					boundCell(c.DelayUs), boundCell(c.BacklogBytes), boundCell(c.BufferBytes),
				})
			}
		}
	}
	return t
}

// SwitchTable has one row per switch port, with what its configuration needs.
func SwitchTable(ports []results.Port) *results.Table {
	t := &results.Table{
		Name: "ports", Kind: results.KindData,
		Columns: []string{"switch", "to", "rate_bps", "bls", "bw", "lm_bits", "lr_bits", "i_idle_bps", "i_send_bps"},
	}
	for _, p := range ports {
		if !p.OnSwitch {
			continue
		}
		state, slopes := "off", make([]results.Cell, 2)
		if p.BLS != nil {
			s := shaperOf(p.BLS)
			state, slopes = "on", []results.Cell{results.Number(Tidy(s.IdleSlope(p.RateBps))), results.Number(Tidy(s.SendSlope(p.RateBps)))}
		}
		t.Rows = append(t.Rows, slices.Concat(
			[]results.Cell{results.Text(p.From), results.Text(p.To), results.Number(p.RateBps), results.Text(state)},
			SettingCells(p.BLS), slopes))
	}
	return t
}

func shaperOf(s *results.Setting) network.Shaper {
	return network.Shaper{BW: s.BW, MaxCredit: s.LMBits, ResumeCredit: s.LRBits}
}
