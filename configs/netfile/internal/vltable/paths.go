package vltable

import (
	"iter"
	"regexp"
	"strings"
	"sync"

	"github.com/blstune/blstune/configs/netfile/internal/text"
)

// arrows are what may stand between the nodes of a path, the longest first.
var arrows = []string{"-->", "->", "=>", ">"}

func hasArrow(s string) bool { return strings.ContainsAny(s, ">→") }

func isListSeparator(r rune) bool { return r == '\n' || r == ';' || r == ',' || r == '|' }

// splitList parts a cell that lists several things.
func splitList(cell string) (items []string) {
	for item := range strings.FieldsFuncSeq(cell, isListSeparator) {
		if item = text.Trim(item); item != "" {
			items = append(items, item)
		}
	}
	return items
}

// wraps matches an arrow and the space around it, where a line break does not end a path.
var wraps = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\s*((--?|=)?>|→)\s*`) })

// pathsIn yields the nodes of each path in a cell. In "A>S>B, C", the lone name
// is a further destination of the path before it.
func pathsIn(cell string) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		if strings.Contains(cell, "\n") {
			cell = wraps().ReplaceAllStringFunc(cell, func(arrow string) string { return strings.ReplaceAll(arrow, "\n", " ") })
		}
		var nodes []string
		for _, item := range splitList(cell) {
			if hasArrow(item) || len(nodes) < 2 {
				nodes = nodesIn(item)
			} else {
				nodes[len(nodes)-1] = item
			}
			if !yield(nodes) {
				return
			}
		}
	}
}

// nodesIn returns the names in a path. It takes "->" for the arrow only if
// every ">" is part of one, since a name may end in "-".
func nodesIn(path string) []string {
	path = strings.ReplaceAll(path, "→", ">")
	count, arrow := strings.Count(path, ">"), ""
	for _, arrow = range arrows {
		if strings.Count(path, arrow) == count {
			break
		}
	}
	names := strings.Split(path, arrow)
	for i, name := range names {
		names[i] = text.Trim(name)
	}
	return names
}
