package results

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// Saved is the content of a results folder.
type Saved struct {
	Manifest Manifest
	// Result is nil if the command saves tables only.
	Result *Result
	Tables []*Table
}

// Open reads the results in dir. An error names the file at fault.
func Open(dir string) (*Saved, error) {
	manifest, err := readManifest(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, noResults(dir)
	} else if err != nil {
		return nil, unreadable(filepath.Join(dir, manifestFile), err)
	}
	saved := &Saved{Manifest: manifest}
	if slices.Contains(manifest.Files, resultFile) {
		path := filepath.Join(dir, resultFile)
		if saved.Result, err = readResult(path); err != nil {
			return nil, unreadable(path, err)
		}
	}
	for _, entry := range manifest.Tables {
		path := filepath.Join(dir, entry.Name+".csv")
		table, err := readTable(path, entry)
		if err != nil {
			return nil, unreadable(path, err)
		}
		saved.Tables = append(saved.Tables, table)
	}
	if saved.Result == nil && len(saved.Tables) == 0 {
		return nil, unreadable(filepath.Join(dir, manifestFile), errors.New("it lists no results"))
	}
	return saved, nil
}

func readResult(path string) (*Result, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var r Result
	if err := decodeVersioned(data, &r); err != nil {
		return nil, err
	}
	if r.Method == "" || r.Classes == nil {
		return nil, errors.New(`it lacks "method" or "classes"`)
	}
	return &r, nil
}

func readTable(path string, entry TableEntry) (*Table, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	table := &Table{Name: entry.Name, Kind: entry.Kind}
	if err := table.readCSV(file); err != nil {
		return nil, err
	}
	if len(table.Rows) != entry.Rows {
		return nil, fmt.Errorf("it has %d rows, where %s says %d", len(table.Rows), manifestFile, entry.Rows)
	}
	// A number that lost its last digits would still read, as a lower bound than was saved.
	last := make([]byte, 1)
	if _, err := file.Seek(-1, io.SeekEnd); err != nil {
		return nil, err
	}
	if _, err := file.Read(last); err != nil || last[0] != '\n' {
		return nil, cmp.Or(err, errors.New("its last line is cut short"))
	}
	return table, nil
}

func noResults(dir string) error {
	return fmt.Errorf("no results in %s: %s is missing; save some with a command's --out", dir, filepath.Join(dir, manifestFile))
}

func unreadable(path string, err error) error {
	if _, newer := errors.AsType[newerSchemaError](err); newer {
		return fmt.Errorf("%s: %w", path, err)
	}
	return fmt.Errorf("%s: %w; run the command that saved these results again", path, withoutPath(err))
}
