package vltable

import (
	"iter"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/blstune/blstune/analysis/units"
	"github.com/blstune/blstune/configs/netfile/internal/build"
	"github.com/blstune/blstune/configs/netfile/internal/text"
)

// role is what a column holds.
type role int

// The roles from classRole on are a flow's contract.
const (
	nameRole role = iota
	idRole
	pathRole
	sourceRole
	destinationRole
	classRole
	levelRole
	countRole
	mfsRole
	minRole
	bagRole
	deadlineRole
	jitterRole
	numRoles
)

func (r role) isSize() bool { return r == mfsRole || r == minRole }
func (r role) isTime() bool { return r >= bagRole }

// headings lists each role's headings as text.Key writes them. Where a table
// has two for one role, the earlier is read.
var headings = [numRoles][]string{
	nameRole:        {"name", "vlname", "flowname", "streamname", "virtuallinkname", "flow", "stream", "virtuallink", "vl", "nom"},
	idRole:          {"vlid", "virtuallinkid", "flowid", "streamid", "vlnumber", "vlno", "vlnum", "id"},
	pathRole:        {"path", "paths", "vlpath", "route", "routes", "routing", "chemin"},
	sourceRole:      {"source", "src", "sourcees", "from"},
	destinationRole: {"destination", "destinations", "dest", "dst", "destinationes", "to"},
	classRole:       {"class", "trafficclass", "traffictype", "classe", "priority"},
	levelRole:       {"level", "prioritylevel"},
	countRole:       {"count", "copies"},
	mfsRole: {
		"mfs", "lmax", "smax", "maxframesize", "maximumframesize", "maxframelength", "maxframe", "framesizemax", "maxsize", "maxlength",
		"framesize", "framelength", "max",
		"maxwiresize", "maxwire", "wiresize", "wire", "maxpayloadsize", "maxpayload", "payloadmax", "payloadsize", "payload",
		"frame", "size", "length",
	},
	minRole: {
		"lmin", "smin", "minframesize", "minimumframesize", "minframelength", "minframe", "framesizemin", "minsize", "minlength", "min",
		"minwiresize", "minwire", "minpayloadsize", "minpayload", "payloadmin",
	},
	bagRole:      {"bag", "bandwidthallocationgap", "period", "période", "periode"},
	deadlineRole: {"deadline", "maxlatency", "maxdelay", "échéance", "echeance"},
	jitterRole:   {"jitter", "sourcejitter", "maxjitter", "gigue"},
}

// column is where a role stands. A nil column is absent.
type column struct {
	index int
	// title is as written, heading is the entry of headings, and unit is "" if the title has none.
	title, heading, unit string
	// rank is the place of heading in its list.
	rank int
}

type header struct {
	line, width int
	columns     [numRoles]*column
	// known counts the roles found.
	known int
	// ignored holds the titles that are not read, and repeated those that tie with another.
	ignored, repeated []string
}

// headerRows is how far down a header may stand, and headerColumns how far to the right.
const headerRows, headerColumns = 100, 500

// findHeader returns the row near the top that names the most roles, so that a title is passed over.
func findHeader(rows iter.Seq[row]) *header {
	best, seen := &header{}, 0
	for r := range rows {
		if h := parseHeader(r); h.known > best.known {
			best = h
		}
		if seen++; seen == headerRows || best.isComplete() {
			break
		}
	}
	return best
}

func (h *header) isComplete() bool { return len(h.missing()) == 0 }

// missing names the columns that a table must have and this one lacks.
func (h *header) missing() (names []string) {
	for name, present := range map[string]bool{
		"name":      h.columns[nameRole] != nil,
		"mfs_bytes": h.columns[mfsRole] != nil,
		"bag_ms":    h.columns[bagRole] != nil,
		"path":      h.columns[pathRole] != nil,
	} {
		if !present {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

func parseHeader(r row) *header {
	h := &header{line: r.line, width: len(r.cells)}
	for i, title := range r.cells[:min(len(r.cells), headerColumns)] {
		role, c := parseTitle(title)
		if c == nil {
			if title != "" {
				h.ignored = append(h.ignored, strconv.Quote(title))
			}
			continue
		}
		c.index = i
		switch other := h.columns[role]; {
		case other == nil:
			h.columns[role] = c
			h.known++
		case other.rank == c.rank:
			h.repeated = append(h.repeated, strconv.Quote(other.title)+" and "+strconv.Quote(title))
		case other.rank > c.rank:
			h.columns[role] = c
			h.ignored = append(h.ignored, strconv.Quote(other.title))
		default:
			h.ignored = append(h.ignored, strconv.Quote(title))
		}
	}
	if h.columns[nameRole] == nil {
		h.columns[nameRole], h.columns[idRole] = h.columns[idRole], nil
	}
	return h
}

// parseTitle reads a heading and its unit, as in "BAG (ms)", "period_us" or "Lmax in bytes".
func parseTitle(title string) (role, *column) {
	const longest = 60
	if len(title) > longest {
		return 0, nil
	}
	folded := text.Fold(title)
	key := text.Key(folded)
	words := strings.FieldsFunc(folded, func(r rune) bool { return !unicode.IsLetter(r) })
	for role := range numRoles {
		for rank, heading := range headings[role] {
			rest, found := strings.CutPrefix(key, heading)
			// A lone letter is a unit only as a word: "deadlines" are not in seconds.
			if !found || len(rest) == 1 && words[len(words)-1] != rest {
				continue
			}
			if unit, known := parseUnit(role, rest); known && (unit != "" || heading != "max" && heading != "min") {
				return role, &column{title: title, heading: heading, unit: unit, rank: rank}
			}
		}
	}
	return 0, nil
}

func parseUnit(r role, s string) (unit string, known bool) {
	if s == "" {
		return "", true
	}
	unit = strings.TrimPrefix(strings.TrimPrefix(s, "in"), "en")
	if unit == "b" {
		unit = "B"
	}
	return unit, worth(r, unit) > 0
}

// worth returns one unit in bits or seconds, or 0 if the role has no such unit.
func worth(r role, unit string) (value float64) {
	switch {
	case unit == "" || strings.ContainsFunc(unit, unicode.IsDigit):
	case r.isSize():
		value, _ = units.ParseBytes("1" + unit)
	case r.isTime():
		value, _ = units.ParseTime("1" + unit)
	}
	return value
}

// check reports what is wrong with the header, and whether rows can be read under it.
func (h *header) check(b *build.Builder) bool {
	if h.known < 2 {
		b.Errorf(0, "no header row was found; a VL table starts with name,class,mfs_bytes,bag_ms,path")
		return false
	}
	unread := ""
	if len(h.ignored) > 0 {
		unread = ", or rename one of " + strings.Join(h.ignored, ", ")
	}
	for _, name := range h.missing() {
		b.Errorf(h.line, "the header has no column %s; add it%s", name, unread)
	}
	for _, pair := range h.repeated {
		b.Errorf(h.line, "columns %s say the same thing; remove or rename one", pair)
	}
	if len(h.ignored) > 0 {
		b.Warnf(h.line, "these columns are not read: %s", strings.Join(h.ignored, ", "))
	}
	if h.columns[classRole] == nil {
		b.Warnf(h.line, "the table has no class column, so its flows are RC unless they are assigned another class")
	}
	return h.isComplete() && len(h.repeated) == 0
}
