package batchfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"go.yaml.in/yaml/v4"
)

const maxFaults = 20

// walker takes a YAML tree apart and gathers the mistakes in it. Values are
// read from their text, so 010 is ten and 1.5 is no whole number. A nil node
// is a key that was left out.
type walker struct {
	path   string
	faults []fault
	// stopped says that to read on would take too long or say too much.
	stopped bool
}

type fault struct {
	line int
	text string
}

func (w *walker) fault(at *yaml.Node, format string, args ...any) {
	w.faultAt(at.Line, format, args...)
}

func (w *walker) faultAt(line int, format string, args ...any) {
	f := fault{line, fmt.Sprintf(format, args...)}
	if !w.stopped && !slices.Contains(w.faults, f) {
		w.faults = append(w.faults, f)
		w.stopped = len(w.faults) == maxFaults
	}
}

func (w *walker) err() error {
	slices.SortStableFunc(w.faults, func(a, b fault) int { return cmp.Compare(a.line, b.line) })
	var all []error
	for _, f := range w.faults {
		all = append(all, fmt.Errorf("%s:%d: %s", w.path, f.line, f.text))
	}
	if len(all) == maxFaults {
		all = append(all, errors.New("there may be more mistakes; mend these first"))
	}
	return errors.Join(all...)
}

func resolve(n *yaml.Node) *yaml.Node {
	if n != nil && n.Kind == yaml.AliasNode {
		return n.Alias
	}
	return n
}

type fields map[string]*yaml.Node

// mapping returns the values of the keys given. It takes a key in any letter
// case, and with - for _ as in the flags.
func (w *walker) mapping(n *yaml.Node, what string, keys ...string) fields {
	f := fields{}
	if n == nil {
		return f
	}
	if n.Kind != yaml.MappingNode {
		w.fault(n, "%s must have keys and values; its keys are %s", what, strings.Join(keys, ", "))
		return f
	}
	for pair := range slices.Chunk(n.Content, 2) {
		key := strings.ReplaceAll(strings.ToLower(pair[0].Value), "-", "_")
		switch {
		case f[key] != nil:
			w.fault(pair[0], "%s is given twice; keep one, with a list if it has several values", key)
		case slices.Contains(keys, key):
			f[key] = resolve(pair[1])
		case startsWithDigit(key):
			w.fault(pair[0], "a comma splits a number before %q; write a decimal point and no thousands separator, as in 0.46 or 22118", key)
		default:
			w.fault(pair[0], "unknown key %q; the keys of %s are %s", pair[0].Value, what, strings.Join(keys, ", "))
		}
	}
	return f
}

func (w *walker) require(parent *yaml.Node, f fields, key, remedy string) {
	if f[key] == nil && parent.Kind == yaml.MappingNode {
		w.fault(parent, "the key %s is missing; %s", key, remedy)
	}
}

// list returns the items of a list, or one value as a list of one.
func (w *walker) list(n *yaml.Node) []*yaml.Node {
	switch {
	case n == nil:
		return nil
	case n.Kind != yaml.SequenceNode:
		return []*yaml.Node{n}
	case len(n.Content) == 0:
		w.fault(n, "the list is empty; give at least one value")
	}
	items := make([]*yaml.Node, len(n.Content))
	for i, item := range n.Content {
		items[i] = resolve(item)
	}
	return items
}

// value reads one value. If it is wrong or left out, ok is false.
func value[T any](w *walker, n *yaml.Node, parse func(string) (T, error)) (_ T, ok bool) {
	var none T
	switch {
	case n == nil:
	case n.Kind != yaml.ScalarNode:
		w.fault(n, "one value belongs here, not a list or keys")
	case strings.TrimSpace(n.Value) == "":
		w.fault(n, "the value is missing; give one, or remove the key")
	default:
		v, err := parse(n.Value)
		if err == nil {
			return v, true
		}
		w.fault(n, "%v", err)
	}
	return none, false
}
