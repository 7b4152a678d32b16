// Package study varies a network's load and setting: single points, capacity
// and maps of the design space.
package study

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/blstune/blstune/analysis/network"
	"github.com/blstune/blstune/analysis/units"
)

// Load is how much traffic a class carries: "" as in the file, "3%" of its
// busiest link, "1.5x" the file's, or a bare number. That is a count for each
// flow if the network has LoadByCount, and else a factor.
type Load string

// MaxPoints limits the points of a range, and of a sweep.
const MaxPoints = 100_000

// maxAmount keeps counts and factors far from overflow.
const maxAmount = 1e6

func makeLoad(amount float64, unit string) Load {
	return Load(strconv.FormatFloat(math.Round(amount*1e9)/1e9, 'f', -1, 64) + unit)
}

func (l Load) parse() (amount float64, unit string, err error) {
	text := strings.ToLower(strings.TrimSpace(string(l)))
	if strings.HasSuffix(text, "%") || strings.HasSuffix(text, "x") {
		text, unit = text[:len(text)-1], text[len(text)-1:]
	}
	if amount, err = units.ParseNumber(text); err != nil {
		return 0, "", fmt.Errorf("load %w; a load looks like 47, 3%% or 1.5x", err)
	}
	if amount < 0 || amount > maxAmount {
		return 0, "", fmt.Errorf("load %q is outside 0 to %.0f; write one such as 47, 3%% or 1.5x", l, maxAmount)
	}
	return amount, unit, nil
}

// ParseLoad checks one load and returns its usual spelling.
func ParseLoad(text string) (Load, error) {
	if strings.Contains(text, ":") {
		return "", fmt.Errorf("load %q is a range; give one load, or use sweep", text)
	}
	amount, unit, err := Load(text).parse()
	return makeLoad(amount, unit), err
}

// ParseLoads reads one load, several separated by spaces, or start:step:stop.
func ParseLoads(text string) ([]Load, error) {
	if strings.Contains(text, ":") {
		return parseRange(text)
	}
	if one, err := ParseLoad(text); err == nil && !strings.ContainsAny(strings.TrimRight(strings.TrimSpace(text), "% x"), " \t") {
		return []Load{one}, nil
	}
	fields := strings.Fields(text)
	if len(fields) == 0 || len(fields) > MaxPoints {
		return nil, fmt.Errorf("%d loads are given; give 1 to %d, or a range such as 1:4:110", len(fields), MaxPoints)
	}
	loads := make([]Load, len(fields))
	for i, field := range fields {
		var err error
		if loads[i], err = ParseLoad(field); err != nil {
			return nil, err
		}
	}
	return loads, nil
}

func parseRange(text string) ([]Load, error) {
	parts := strings.Split(text, ":")
	if len(parts) != 3 {
		return nil, fmt.Errorf("range %q does not have three parts; write start:step:stop, such as 1:4:110", text)
	}
	var values [3]float64
	var unit string
	for i, part := range parts {
		amount, own, err := Load(part).parse()
		if err != nil {
			return nil, fmt.Errorf("range %q: %w", text, err)
		}
		if own != "" && unit != "" && own != unit {
			return nil, fmt.Errorf("range %q mixes %s and %s; use one unit", text, unit, own)
		}
		values[i], unit = amount, max(unit, own)
	}
	start, step, stop := values[0], values[1], values[2]
	count := math.Floor((stop-start)/step+1e-9) + 1
	switch {
	case step == 0:
		return nil, fmt.Errorf("range %q has a step of zero; write start:step:stop with a positive step", text)
	case stop < start:
		return nil, fmt.Errorf("range %q is reversed; write start:step:stop with the lower load first", text)
	case count > MaxPoints:
		return nil, fmt.Errorf("range %q has %.0f points, and the limit is %d; take a larger step", text, count, MaxPoints)
	}
	loads := make([]Load, int(count))
	for i := range loads {
		loads[i] = makeLoad(start+float64(i)*step, unit)
	}
	return loads, nil
}

// WithLoad returns the network with these loads of SCT and RC.
func WithLoad(net *network.Network, sct, rc Load) (*network.Network, error) {
	if sct == "" && rc == "" {
		return net, nil
	}
	net = net.Clone()
	for class, load := range [...]Load{network.SCT: sct, network.RC: rc} {
		if load == "" {
			continue
		}
		if err := applyLoad(net, network.Class(class), load); err != nil {
			return nil, err
		}
	}
	return net, nil
}

// WithClassLoad is WithLoad for one class, SCT or RC.
func WithClassLoad(net *network.Network, class network.Class, load Load) (*network.Network, error) {
	if class == network.SCT {
		return WithLoad(net, load, "")
	}
	return WithLoad(net, "", load)
}

func applyLoad(net *network.Network, class network.Class, load Load) error {
	amount, unit, err := load.parse()
	if err != nil {
		return err
	}
	if net.LoadByCount && unit == "" && amount != math.Floor(amount) {
		return fmt.Errorf("%v load %s is not a whole number of flows; write %s%% for a share of the link, or %sx for a factor", class, load, load, load)
	}
	if net.LoadByCount && unit != "x" {
		for i := range net.Flows {
			if net.Flows[i].Class == class {
				net.Flows[i].Count = 1
			}
		}
	}
	if !HasClass(net, class) && amount > 0 {
		return fmt.Errorf("the network has no %v flow to scale; move some into the class with --assign 'GLOB=%v'", class, class)
	}
	if unit == "%" && amount > 0 {
		amount /= 100 * net.Utilisation(class)
	}

	flows := make([]network.Flow, 0, 2*len(net.Flows))
	for _, f := range net.Flows {
		switch {
		case f.Class != class:
			flows = append(flows, f)
		case net.LoadByCount:
			flows = appendCopies(flows, f, amount*float64(f.Count), net.Overhead)
		case amount > 0:
			f.BAG /= amount
			flows = append(flows, f)
		}
	}
	net.Flows = flows
	return nil
}

const smallestFrame = 64 * 8

// appendCopies adds whole copies of f, and one flow with a shorter frame for
// the fraction that is left, unless Ethernet has no frame so short.
func appendCopies(flows []network.Flow, f network.Flow, copies, overhead float64) []network.Flow {
	const noise = 1e-9
	whole := math.Floor(copies + noise)
	if f.Count = int(whole); f.Count > 0 {
		flows = append(flows, f)
	}
	if rest := 8 * math.Floor(((copies-whole)*(f.MaxFrame+overhead)-overhead)/8+1e3*noise); rest >= smallestFrame {
		f.Name, f.Count, f.MaxFrame, f.MinFrame = f.Name+"+rest", 1, rest, min(f.MinFrame, rest)
		flows = append(flows, f)
	}
	return flows
}

// HasClass reports whether any flow is of the class.
func HasClass(net *network.Network, class network.Class) bool {
	for i := range net.Flows {
		if net.Flows[i].Class == class {
			return true
		}
	}
	return false
}

// CheckShapeable says what to do about a network that no BLS can help.
func CheckShapeable(net *network.Network) error {
	for _, class := range []network.Class{network.SCT, network.RC} {
		if !HasClass(net, class) {
			return fmt.Errorf("the network has no %v flow, so a BLS has nothing to share out; move flows into the class with --assign 'GLOB=%v'", class, class)
		}
	}
	return nil
}
