package results

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Folder gathers the files of one run. Nothing shows in its directory until
// Commit, so a run that fails leaves earlier results whole. The run's inputs
// and files that no manifest lists are never lost. A Folder is for one goroutine at a time.
type Folder struct {
	// XLSX adds results.xlsx, with a sheet for each table. Set it before adding any.
	XLSX bool
	// SetAside gives, after Commit, the new paths of other files that were in the way.
	SetAside []string

	dir      string
	madeDir  bool
	stage    *stage // nil once committed or aborted
	manifest Manifest
	earlier  []string // the files of the run that this one replaces
	added    []string
	workbook *workbook
	failure  error
}

// Create starts a run whose files replace those of any earlier run in dir. It
// fails at once if dir cannot be written, or another run is writing there.
func Create(dir string, m Manifest) (*Folder, error) {
	f, earlier, err := openFolder(dir)
	if err != nil {
		return nil, err
	}
	m.Schema, m.Tool, m.Tables, m.Files = Schema, toolName, nil, []string{}
	f.manifest, f.earlier = m, earlier.Files
	return f, nil
}

// Extend reopens the results in dir to add files that are made from them. The
// manifest lists these too, so the next run removes them instead of leaving them stale.
func Extend(dir string) (*Folder, error) {
	f, earlier, err := openFolder(dir)
	if err != nil {
		return nil, err
	}
	if earlier.Tool == "" {
		f.Abort()
		return nil, noResults(dir)
	}
	f.manifest, f.earlier = earlier, slices.Clone(earlier.Files)
	return f, nil
}

// openFolder also returns the folder's manifest, or none if it is absent or damaged.
func openFolder(dir string) (*Folder, Manifest, error) {
	_, err := os.Stat(dir)
	f := &Folder{dir: dir, madeDir: errors.Is(err, fs.ErrNotExist)}
	if f.stage, err = openStage(dir); err != nil {
		return nil, Manifest{}, cannotWrite(dir, err)
	}
	earlier, err := readManifest(dir)
	if _, newer := errors.AsType[newerSchemaError](err); newer || errors.Is(err, errForeignManifest) {
		f.Abort()
		return nil, Manifest{}, fmt.Errorf("cannot replace %s, so choose another folder: %w", f.path(manifestFile), err)
	}
	return f, earlier, nil
}

// AddTable saves t as CSV.
func (f *Folder) AddTable(t *Table) error {
	return f.AddRows(t.Name, t.Kind, t.Columns, t.allRows())
}

// AddRows saves a table without holding it in memory. It keeps no row, so rows may reuse one.
func (f *Folder) AddRows(name string, kind Kind, columns []string, rows iter.Seq2[[]Cell, error]) error {
	return f.AddFile(name+".csv", func(w io.Writer) (err error) {
		var sheet *sheet
		if f.XLSX {
			if f.workbook == nil {
				f.workbook = newWorkbook()
			}
			if sheet, err = f.workbook.addSheet(name, columns); err != nil {
				return err
			}
		}
		count, err := writeCSV(w, columns, rows, sheet)
		if err == nil && sheet != nil {
			err = sheet.stream.Flush()
		}
		f.manifest.Tables = append(f.manifest.Tables, TableEntry{Name: name, Kind: kind, Rows: count})
		return err
	})
}

// AddResult saves r as result.json.
func (f *Folder) AddResult(r *Result) error { return f.AddFile(resultFile, encodeJSON(r)) }

// AddFile saves what write produces under a name with no directory in it.
// After an error, Commit fails too.
func (f *Folder) AddFile(name string, write func(io.Writer) error) error {
	if err := f.stageFile(name, write); err != nil {
		err = cannotWrite(f.path(name), err)
		f.failure = cmp.Or(f.failure, err)
		return err
	}
	f.added = append(f.added, name)
	return nil
}

var errClosed = errors.New("the results are already committed or aborted")

func (f *Folder) stageFile(name string, write func(io.Writer) error) error {
	if f.stage == nil {
		return errClosed
	}
	if err := checkFileName(name); err != nil {
		return err
	}
	// Some file systems ignore letter case.
	if slices.ContainsFunc(f.added, func(other string) bool { return strings.EqualFold(name, other) }) {
		return errors.New("two results have this name")
	}
	if info, err := os.Lstat(f.path(name)); err == nil && info.IsDir() {
		return errors.New("a folder has this name")
	}
	if err := createFile(f.stage.path(name), write); err != nil {
		return err
	}
	return f.spareInput(name)
}

// Commit moves the files into place, the manifest last, and removes those of
// the earlier run that this one did not write again.
func (f *Folder) Commit() error {
	defer f.Abort()
	if f.failure != nil {
		return f.failure
	}
	if f.workbook != nil {
		if err := f.AddFile(workbookFile, f.workbook.write); err != nil {
			return err
		}
	}
	read := slices.DeleteFunc(slices.Clone(f.earlier), func(name string) bool { return !f.isInput(name) })
	f.manifest.Files = slices.Concat(f.manifest.Files, f.added, read)
	slices.Sort(f.manifest.Files)
	f.manifest.Files = slices.Compact(f.manifest.Files)
	if err := f.AddFile(manifestFile, encodeJSON(f.manifest)); err != nil {
		return err
	}
	// Stale files go first: where case is ignored, one may share its name with a new file.
	for _, name := range f.earlier {
		if _, kept := slices.BinarySearch(f.manifest.Files, name); !kept {
			if err := os.Remove(f.path(name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return err
			}
		}
	}
	for _, name := range f.added {
		err := f.setAside(name)
		if err == nil {
			err = os.Rename(f.stage.path(name), f.path(name))
		}
		if err != nil {
			return cannotWrite(f.path(name), err)
		}
	}
	f.madeDir = false
	return nil
}

// Abort drops what was added. It does nothing after Commit, so it can be deferred.
func (f *Folder) Abort() {
	if f.stage == nil {
		return
	}
	if f.workbook != nil {
		_ = f.workbook.file.Close() // only removes its temporary files
	}
	f.stage.close()
	f.stage, f.workbook = nil, nil
	if f.madeDir {
		_ = os.Remove(f.dir) // stays if something else was put there
	}
}

func (f *Folder) path(name string) string { return filepath.Join(f.dir, name) }
