package network

import (
	"fmt"
	"strings"
)

// Class is a group of priority levels. Lower values are served first, except
// that a BLS ranks SCT between RC and BE while it shapes it down.
type Class uint8

// The three classes, which also index arrays of NumClasses elements.
const (
	SCT Class = iota // safety-critical traffic
	RC               // rate-constrained traffic
	BE               // best effort

	NumClasses = 3
)

func (c Class) String() string {
	if c >= NumClasses {
		return fmt.Sprintf("Class(%d)", uint8(c))
	}
	return [...]string{"SCT", "RC", "BE"}[c]
}

// ParseClass reads a class name in any letter case.
func ParseClass(name string) (Class, error) {
	for c := range Class(NumClasses) {
		if strings.EqualFold(strings.TrimSpace(name), c.String()) {
			return c, nil
		}
	}
	return 0, fmt.Errorf("unknown class %q; write SCT, RC or BE", name)
}
