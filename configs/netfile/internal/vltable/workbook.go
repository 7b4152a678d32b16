package vltable

import (
	"bytes"
	"iter"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/blstune/blstune/configs/netfile/internal/build"
	"github.com/blstune/blstune/configs/netfile/internal/text"
)

// maxWorkbookCells counts the empty cells to the left of filled ones too, and
// a long text as several: cells can share one text, which costs the file nothing.
const maxWorkbookCells = 20_000_000

// IsWorkbook reports whether data starts like a workbook, new or old.
func IsWorkbook(data []byte) bool {
	return bytes.HasPrefix(data, []byte("PK\x03\x04")) || isOldWorkbook(data)
}

func isOldWorkbook(data []byte) bool { return bytes.HasPrefix(data, []byte("\xD0\xCF\x11\xE0")) }

type workbook struct {
	*build.Builder
	file  *excelize.File
	cells int
}

// ReadWorkbook adds to b the network on the first sheet of an XLSX file that
// holds a VL table. The analysis will add overhead to each frame.
func ReadWorkbook(b *build.Builder, data []byte, overhead float64) {
	if isOldWorkbook(data) {
		b.Fatalf(0, "this is an old .xls workbook, or one with a password; save it as .xlsx with none")
		return
	}
	if !inspect(b, data) {
		return
	}
	file, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{
		// Equal limits keep the parts out of temporary files.
		UnzipSizeLimit: build.MaxFileSize, UnzipXMLSizeLimit: build.MaxFileSize, RawCellValue: true,
	})
	if err != nil {
		reportDamage(b, err)
		return
	}
	w := &workbook{Builder: b, file: file}
	if sheet, h := w.findSheet(); !b.Stopped() {
		t := table{Builder: b, header: h, rows: w.rows(sheet), overhead: overhead}
		t.read()
	}
	if err := file.Close(); err != nil {
		reportDamage(b, err)
	}
}

func reportDamage(b *build.Builder, err error) {
	b.Fatalf(0, "this is not a sound XLSX workbook (%v); save it again as .xlsx or .csv", err)
}

// findSheet prefers a sheet that is shown to one that is hidden.
func (w *workbook) findSheet() (sheet string, best *header) {
	var shown, hidden []string
	for _, name := range w.file.GetSheetList() {
		if visible, err := w.file.GetSheetVisible(name); err == nil && !visible {
			hidden = append(hidden, name)
		} else {
			shown = append(shown, name)
		}
	}
	best = &header{}
	for _, name := range append(shown, hidden...) {
		switch h := findHeader(w.rows(name)); {
		case best.isComplete() && h.isComplete():
			w.Warnf(0, "only sheet %q is read, though sheet %q holds a VL table too; if they are one network, put them on one sheet", sheet, name)
		case !best.isComplete() && (h.isComplete() || h.known > best.known):
			sheet, best = name, h
		}
	}
	return sheet, best
}

func (w *workbook) rows(sheet string) iter.Seq[row] {
	return func(yield func(row) bool) {
		rows, err := w.file.Rows(sheet)
		if err != nil {
			return // a chart, which has no rows
		}
		for line := 1; err == nil && rows.Next(); line++ {
			r := row{line: line}
			r.cells, err = rows.Columns()
			w.cells += 1 + len(r.cells)
			for i, cell := range r.cells {
				w.cells += len(cell) / 16
				r.cells[i] = asTyped(text.Trim(cell))
			}
			if !w.Within(line, w.cells, maxWorkbookCells, "cells") || filled(r.cells) > 0 && !yield(r) {
				break
			}
		}
		if closeErr := rows.Close(); err == nil {
			err = closeErr
		}
		if err != nil {
			reportDamage(w.Builder, err)
		}
	}
}

// asTyped undoes the 17 digits that a spreadsheet stores, 0.10000000000000001
// for 0.1, and the last bits of a formula's result.
func asTyped(cell string) string {
	const shownDigits = 15
	if len(cell) <= shownDigits+1 || !strings.Contains(cell, ".") {
		return cell
	}
	x, err := strconv.ParseFloat(cell, 64)
	if err != nil {
		return cell
	}
	return strconv.FormatFloat(x, 'g', shownDigits, 64)
}
