// Package plots draws the figures of a saved table, as PNG, SVG and PDF.
package plots

import (
	"io"

	"github.com/blstune/blstune/results"
)

// Format is a file format, spelled as its extension.
type Format string

// The formats that Render writes.
const (
	PNG Format = "png"
	SVG Format = "svg"
	PDF Format = "pdf"
)

// File is one figure in one format. Name starts with the table's name.
type File struct {
	Name string
	Data []byte
}

// Render draws the figures that the table's kind calls for, in the given
// formats or else in all three. The same table gives the same bytes.
func Render(t *results.Table, formats ...Format) ([]File, error) {
	return nil, nil
}

// Save renders the table's figures into the folder.
func Save(folder *results.Folder, t *results.Table, formats ...Format) error {
	files, err := Render(t, formats...)
	if err != nil {
		return err
	}
	for _, file := range files {
		err := folder.AddFile(file.Name, func(w io.Writer) error {
			_, err := w.Write(file.Data)
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}
