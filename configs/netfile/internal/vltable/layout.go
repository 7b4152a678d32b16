package vltable

import (
	"slices"
	"strings"

	"github.com/blstune/blstune/configs/netfile/internal/text"
)

func filled(cells []string) (count int) {
	for _, cell := range cells {
		if cell != "" {
			count++
		}
	}
	return count
}

// checkTitle keeps a flow that was sorted above the header from being lost.
func (t *table) checkTitle(r row) {
	if filled(r.cells) > 2 && (hasArrow(t.cell(r, pathRole)) || isClass(t.cell(r, classRole))) {
		t.Errorf(r.line, "this flow stands above the header; move it below line %d", t.line)
	}
}

func (t *table) checkRepeatedHeader(r row) {
	for role := range numRoles {
		if c := t.columns[role]; c != nil && t.cell(r, role) != c.title {
			t.Fatalf(r.line, "this header differs from the one on line %d; put all rows under one header", t.line)
		}
	}
}

// isNote reports whether a row is a section's title, a remark or a total, with no path in it.
func (t *table) isNote(r row) bool {
	if slices.ContainsFunc(r.cells, hasArrow) {
		return false
	}
	isTotal := strings.HasPrefix(text.Key(r.cells[0]), "total") && t.cell(r, classRole) == ""
	return strings.HasPrefix(r.cells[0], "#") || t.cell(r, pathRole) == "" && (filled(r.cells) == 1 && t.cell(r, destinationRole) == "" || isTotal)
}

// isUnitRow reports whether a row gives the units of the titles above it.
func (t *table) isUnitRow(r row) bool {
	for role := mfsRole; role < numRoles; role++ {
		if _, known := parseUnit(role, text.Key(t.cell(r, role))); !known {
			return false
		}
	}
	return isBlank(t.cell(r, pathRole)) && text.Key(t.cell(r, mfsRole)+t.cell(r, bagRole)) != ""
}

func (t *table) takeUnits(r row) {
	for role := mfsRole; role < numRoles; role++ {
		unit, _ := parseUnit(role, text.Key(t.cell(r, role)))
		if unit == "" {
			continue
		}
		c := t.columns[role]
		if c.unit != "" && worth(role, c.unit) != worth(role, unit) {
			t.Errorf(r.line, "the unit %q contradicts the title %q; keep one", t.cell(r, role), c.title)
		}
		c.unit = unit
	}
	t.makeParsers()
}

// fits reports whether a row of text has its cells under the right titles.
func (t *table) fits(r row) bool {
	if t.delimiter == 0 {
		return true
	}
	for i, cell := range r.cells {
		_, below, _ := strings.Cut(cell, "\n")
		if i != t.columns[pathRole].index && hasArrow(below) && strings.IndexByte(below, t.delimiter) >= 0 {
			t.Errorf(r.line, "a quote opened here runs over the rows below; close it or remove it")
			return false
		}
	}
	if len(r.cells) <= t.width {
		return true
	}
	if t.delimiter == ',' && t.hasSplitNumber(r) {
		t.Errorf(r.line, "the row has %d cells but the header has %d; if a number holds a comma, write 0.5 for 0,5 and 1500 for 1,500", len(r.cells), t.width)
		return false
	}
	if filled(r.cells[t.width:]) > 0 {
		t.Errorf(r.line, "the row has %d cells but the header has %d; put text that holds %q in quotes, or give the extra column a title", len(r.cells), t.width, t.delimiter)
		return false
	}
	return true
}

// hasSplitNumber reports whether a comma in a number may have shifted the
// cells. A shift to the left of the path shows in the path's cell.
func (t *table) hasSplitNumber(r row) bool {
	isDigits := func(s string) bool { return s != "" && strings.Trim(s, "0123456789") == "" }
	for _, c := range t.columns[mfsRole:] {
		if c != nil && isDigits(r.cells[c.index]) && isDigits(r.cells[c.index+1]) &&
			(c.index > t.columns[pathRole].index || !hasArrow(t.cell(r, pathRole))) {
			return true
		}
	}
	return false
}
