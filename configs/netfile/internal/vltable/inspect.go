package vltable

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/blstune/blstune/configs/netfile/internal/build"
)

const (
	maxParts        = 1_000
	maxWorkbookRows = build.MaxFlows
)

// inspect reports whether a workbook may be opened: it keeps the limits, and
// its sheets are well formed. excelize takes a fault in a sheet for its end,
// which would lose the flows below without a word.
func inspect(b *build.Builder, data []byte) bool {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		reportDamage(b, err)
		return false
	}
	if !b.Within(0, len(archive.File), maxParts, "parts") {
		return false
	}
	size := uint64(0)
	for _, part := range archive.File { // reading a part fails if it is larger than it says
		if size += min(part.UncompressedSize64, build.MaxFileSize+1); size > build.MaxFileSize {
			b.Fatalf(0, "unpacked, the workbook is larger than %d MiB, which is the limit; save the table alone, or as .csv", build.MaxFileSize>>20)
			return false
		}
	}
	rows, isXLSX := 0, false
	for _, part := range archive.File {
		name := strings.ReplaceAll(strings.ToLower(part.Name), `\`, "/")
		if !strings.Contains(name, "worksheets/") || !strings.HasSuffix(name, ".xml") {
			continue
		}
		isXLSX = true
		sheet, err := unpack(part)
		rows += bytes.Count(sheet, []byte("</row>"))
		if !b.Within(0, rows, maxWorkbookRows, "rows") {
			return false
		}
		if err == nil {
			err = inspectSheet(b, sheet)
		}
		if err != nil {
			reportDamage(b, err)
		}
	}
	if !isXLSX {
		b.Fatalf(0, "this archive is not an XLSX workbook; save the table as .xlsx or .csv")
	}
	return !b.Stopped()
}

func unpack(part *zip.File) ([]byte, error) {
	r, err := part.Open()
	if err != nil {
		return nil, err
	}
	data := bytes.NewBuffer(make([]byte, 0, part.UncompressedSize64+bytes.MinRead))
	_, err = data.ReadFrom(r)
	return data.Bytes(), errors.Join(err, r.Close())
}

// inspectSheet also warns of a formula that was saved without its result, as
// programs that write workbooks leave it: its cell would pass for empty.
func inspectSheet(b *build.Builder, sheet []byte) error {
	decoder := xml.NewDecoder(bytes.NewReader(sheet))
	var cell xml.StartElement
	depth, inValue, lacksResult, warned := 0, false, false, false
	for b.Within(0, depth, build.MaxDepth, "levels of nesting") {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		switch element := token.(type) {
		case xml.StartElement:
			depth++
			switch inValue = element.Name.Local == "v"; element.Name.Local {
			case "c":
				cell, lacksResult = element, false
			case "f":
				lacksResult = attribute(cell, "t") != "str" // a text result may be empty
			}
		case xml.CharData:
			lacksResult = lacksResult && !inValue
		case xml.EndElement:
			depth, inValue = depth-1, false
			if element.Name.Local == "c" && lacksResult && !warned {
				warned = true
				b.Warnf(0, "formulas such as the one in cell %s have no saved result and count as empty; open the workbook in a spreadsheet and save it", attribute(cell, "r"))
			}
		}
	}
	return nil
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}
