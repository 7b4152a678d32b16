package vltable

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/blstune/blstune/configs/netfile/internal/build"
)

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
		b.Errorf(h.line, "the table needs a column titled %q; add one%s", name, unread)
	}
	for _, pair := range h.repeated {
		b.Errorf(h.line, "columns %s say the same thing; remove or rename one", pair)
	}
	h.warn(b)
	return h.isComplete() && len(h.repeated) == 0
}

// warn says where the analysis may not take the table as its author meant it.
func (h *header) warn(b *build.Builder) {
	if len(h.ignored) > 0 {
		b.Warnf(h.line, "these columns are not read: %s", strings.Join(h.ignored, ", "))
	}
	if h.columns[classRole] == nil {
		b.Warnf(h.line, "the table has no class column, so its flows are RC unless they are assigned another class")
	}
	if i := slices.IndexFunc(h.ignored, mayBeDeadline); i >= 0 && h.columns[deadlineRole] == nil {
		b.Warnf(h.line, `no column is read as the deadline, so each deadline is the flow's BAG; if %s holds deadlines, title it "deadline" with its unit`, h.ignored[i])
	}
	if c := h.columns[jitterRole]; c != nil && c.heading == "maxjitter" {
		b.Warnf(h.line, `%q is read as how late the source may release a frame, not as a limit to check; if that is meant, title it "source jitter" with its unit`, c.title)
	}
}
