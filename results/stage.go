package results

import (
	"errors"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"
)

// stage is a hidden folder, inside a results folder, where one run at a time
// keeps its files until all are written. Being on the same disk, they can then
// be renamed into place.
type stage struct {
	root string
	lock *flock.Flock
}

var errBusy = errors.New("another run is writing to this folder; wait for it, or choose another folder")

func openStage(dir string) (*stage, error) {
	s := &stage{root: filepath.Join(dir, "."+toolName+"-staging")}
	if err := os.MkdirAll(s.root, 0o777); err != nil {
		return nil, err
	}
	s.lock = flock.New(filepath.Join(s.root, "lock"))
	locked, err := s.lock.TryLock()
	if err != nil {
		return nil, err
	}
	if !locked || !s.lockInPlace() {
		return nil, errors.Join(errBusy, s.lock.Unlock())
	}
	// A run that was killed leaves its files behind.
	if err = os.RemoveAll(s.path("")); err == nil {
		err = os.Mkdir(s.path(""), 0o777)
	}
	if err != nil {
		s.close()
		return nil, err
	}
	return s, nil
}

// lockInPlace is false if the last holder removed the lock file as we opened it.
func (s *stage) lockInPlace() bool {
	held, heldErr := s.lock.Stat()
	named, namedErr := os.Stat(s.lock.Path())
	return heldErr == nil && namedErr == nil && os.SameFile(held, named)
}

func (s *stage) path(name string) string { return filepath.Join(s.root, "files", name) }

// close ignores errors: the next run clears whatever stays.
func (s *stage) close() {
	_ = os.RemoveAll(s.path(""))
	err := os.Remove(s.lock.Path())
	_ = s.lock.Unlock()
	if err != nil {
		_ = os.Remove(s.lock.Path()) // Windows removes no open file
	}
	_ = os.Remove(s.root)
}
