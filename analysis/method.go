package analysis

import (
	"fmt"
	"strings"
)

// Method is a way to bound delays. docs/methods.md derives each one.
type Method string

// The methods. The zero Method is the one that the network names, or else Tight.
const (
	Tight Method = "tight" // staircase arrivals and line shaping
	TFA   Method = "tfa"   // token buckets, as WoPANets
	Paper Method = "paper" // the paper's curves, on class aggregates
	Blind Method = "blind" // the paper's written four-step procedure
)

// ParseMethod reads a method's name in any letter case.
func ParseMethod(name string) (Method, error) {
	switch m := Method(strings.ToLower(strings.TrimSpace(name))); m {
	case Tight, TFA, Paper, Blind:
		return m, nil
	}
	return "", fmt.Errorf("unknown method %q; use tight, tfa, paper or blind", name)
}

// Proven reports whether no real frame can exceed the method's bounds. The
// other methods are for reproducing the paper only.
func (m Method) Proven() bool { return m == Tight || m == TFA }

// Options says how to analyse a network. The zero value is the default.
type Options struct {
	Method Method
	// Isolate bounds SCT by the shaper's guarantee alone, so that its bounds
	// hold even if RC never stops sending.
	Isolate bool
	// Margin is the share of every deadline to keep in reserve, in [0, 1).
	Margin float64
}
