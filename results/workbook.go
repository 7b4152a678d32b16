package results

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

// workbook is an XLSX file with a sheet for each table.
type workbook struct {
	file   *excelize.File
	sheets []string
}

type sheet struct {
	stream *excelize.StreamWriter
	rows   int
}

func newWorkbook() *workbook { return &workbook{file: excelize.NewFile()} }

func (b *workbook) addSheet(table string, columns []string) (*sheet, error) {
	name := b.freeSheetName(table)
	var err error
	if len(b.sheets) == 0 {
		err = b.file.SetSheetName(b.file.GetSheetName(0), name)
	} else {
		_, err = b.file.NewSheet(name)
	}
	if err != nil {
		return nil, err
	}
	b.sheets = append(b.sheets, name)
	stream, err := b.file.NewStreamWriter(name)
	if err != nil {
		return nil, err
	}
	for i, column := range columns {
		if err := stream.SetColWidth(i+1, i+1, float64(min(max(len(column)+2, 12), 60))); err != nil {
			return nil, err
		}
	}
	frozenHeader := &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}
	return &sheet{stream: stream}, stream.SetPanes(frozenHeader)
}

// freeSheetName fits a table's name to Excel's rules: short, unique in any
// letter case, and free of some punctuation.
func (b *workbook) freeSheetName(table string) string {
	letters := []rune(strings.Map(func(r rune) rune {
		if strings.ContainsRune(`:\/?*[]'`, r) || r > math.MaxUint16 {
			return '_'
		}
		return r
	}, table))
	for n, suffix := 2, ""; ; n++ {
		name := string(letters[:min(len(letters), excelize.MaxSheetNameLength-len(suffix))]) + suffix
		if !slices.ContainsFunc(b.sheets, func(other string) bool { return strings.EqualFold(name, other) }) {
			return name
		}
		suffix = fmt.Sprintf("~%d", n)
	}
}

// write sorts the archive's parts, since excelize writes the sheets in random order.
func (b *workbook) write(w io.Writer) error {
	unsorted, err := b.file.WriteToBuffer()
	if err != nil {
		return err
	}
	in, err := zip.NewReader(bytes.NewReader(unsorted.Bytes()), int64(unsorted.Len()))
	if err != nil {
		return err
	}
	slices.SortFunc(in.File, func(p, q *zip.File) int { return strings.Compare(p.Name, q.Name) })
	out := zip.NewWriter(w)
	for _, part := range in.File {
		if err := out.Copy(part); err != nil {
			return err
		}
	}
	return out.Close()
}

func (s *sheet) addRow(row []Cell) error {
	if s.rows == excelize.TotalRows {
		return fmt.Errorf("a sheet of %s holds at most %d rows; save without XLSX", workbookFile, excelize.TotalRows)
	}
	s.rows++
	values := make([]any, len(row))
	for i, cell := range row {
		if v, ok := cell.Float(); ok && !math.IsInf(v, 0) && !strings.HasPrefix(cell.value, textMark) {
			values[i] = v
		} else if text := cell.String(); text != "" {
			values[i] = text
		}
	}
	return s.stream.SetRow(fmt.Sprintf("A%d", s.rows), values)
}
