package vltable

import (
	"strings"

	"github.com/blstune/blstune/configs/netfile/internal/text"
)

// arrows are what may stand between the nodes of a path, the longest first.
var arrows = []string{"-->", "->", "=>", ">"}

func hasArrow(s string) bool { return strings.ContainsAny(s, ">→") }

func isListSeparator(r rune) bool { return r == '\n' || r == ';' || r == ',' || r == '|' }

// splitPaths parts a cell that lists several paths. A separator is part of a
// name unless every piece starts at the same node.
func splitPaths(cell string) []string {
	if !strings.ContainsFunc(cell, isListSeparator) {
		return []string{cell}
	}
	var paths []string
	source := text.Fold(appendNodes(nil, cell)[0])
	for _, piece := range strings.FieldsFunc(cell, isListSeparator) {
		if text.Trim(piece) == "" {
			continue
		}
		if text.Fold(appendNodes(nil, piece)[0]) != source {
			return []string{cell}
		}
		paths = append(paths, piece)
	}
	return paths
}

// appendNodes appends the names in a path. It takes "->" for the arrow only if
// every ">" is part of one, since a name may end in "-".
func appendNodes(names []string, path string) []string {
	path = strings.ReplaceAll(path, "→", ">")
	count, arrow := strings.Count(path, ">"), ""
	for _, arrow = range arrows {
		if strings.Count(path, arrow) == count {
			break
		}
	}
	for name := range strings.SplitSeq(path, arrow) {
		names = append(names, text.Trim(name))
	}
	return names
}
