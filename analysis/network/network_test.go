package network

import (
	"math"
	"strings"
	"testing"
)

// diamond has A, B and C around the switches S1 and S2, and A on the redundant switch R.
func diamond(paths ...[]int) *Network {
	const a, b, c, s1, s2, r = 0, 1, 2, 3, 4, 5
	n := &Network{Source: "net.yaml", Nodes: []Node{
		{Name: "A"}, {Name: "B"}, {Name: "C"}, {Name: "S1", Switch: true}, {Name: "S2", Switch: true}, {Name: "R", Switch: true},
	}}
	for _, p := range [][2]int{{a, s1}, {s1, b}, {s1, s2}, {s2, b}, {s2, c}, {a, r}, {r, b}, {r, s2}, {s2, s1}, {b, s2}} {
		n.Ports = append(n.Ports, Port{From: p[0], To: p[1], Rate: 1e8})
	}
	n.Flows = []Flow{{Name: "f", Class: RC, Count: 1, MinFrame: 512, MaxFrame: 8000, BAG: 1e-3, Paths: paths, Line: 7}}
	return n
}

func TestPathsMustFormTrees(t *testing.T) {
	for want, paths := range map[string][][]int{
		"":                       {{0, 1}, {0, 2, 4}, {5, 6}},
		`rejoin at "B"`:          {{0, 1}, {5, 6}, {0, 2, 3}},
		`rejoin at "S2"`:         {{0, 2, 3}, {5, 7, 4}},
		`loops through "S1"`:     {{0, 2, 8, 1}},
		`ends at the switch`:     {{0, 2}},
		`starts at the switch`:   {{1}},
		`crosses the end system`: {{0, 1, 9, 4}},
		`breaks before "S2>C"`:   {{0, 4}},
		`one source`:             {{0, 1}, {9, 4}},
		`the network lacks`:      {{0, 99}},
		`no destination`:         {},
	} {
		err := diamond(paths...).Validate()
		if (err == nil) != (want == "") || err != nil && (!strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), "net.yaml:7: ")) {
			t.Errorf("%v: got %v, want %q", paths, err, want)
		}
	}
}

func TestBadNumbersAreRefused(t *testing.T) {
	for want, spoil := range map[string]func(*Network){
		"BAG NaN":           func(n *Network) { n.Flows[0].BAG = math.NaN() },
		"MFS 1.25e+306":     func(n *Network) { n.Flows[0].MaxFrame = 1e307 },
		"smallest frame":    func(n *Network) { n.Flows[0].MinFrame = 9000 },
		"SCT has level 0":   func(n *Network) { n.Flows[0].Class, n.Flows[0].Level = SCT, 1 },
		"0 to 255":          func(n *Network) { n.Flows[0].Level = 256 },
		"another flow":      func(n *Network) { n.Flows = append(n.Flows, n.Flows[0]) },
		"rate 0":            func(n *Network) { n.Ports[3].Rate = 0 },
		"L_R must be below": func(n *Network) { n.BLS = &Shaper{0.5, 1000, 1000} },
		"outside (0, 1)":    func(n *Network) { n.Ports[1].BLS = Override{true, &Shaper{1, 1000, 0}} },
	} {
		n := diamond([]int{0, 1})
		spoil(n)
		if err := n.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestThePortOverridesTheSwitchOverridesTheNetwork(t *testing.T) {
	n := diamond()
	common, own := &Shaper{0.1, 10, 0}, &Shaper{0.2, 20, 0}
	n.BLS, n.Nodes[4].BLS, n.Ports[4].BLS = common, Override{true, own}, Override{Set: true}
	for port, want := range map[int]*Shaper{0: nil, 1: common, 3: own, 4: nil} {
		if got := n.Shaper(port); got != want {
			t.Errorf("%s has %v, want %v", n.PortName(port), got, want)
		}
	}
	if got := n.WithShaper(common).Shaper(4); got != common || n.Shaper(4) != nil {
		t.Errorf("WithShaper gives %v, or changed the original", got)
	}
}
