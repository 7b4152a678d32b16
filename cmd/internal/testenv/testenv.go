// Package testenv finds what some tests need beyond Go itself.
package testenv

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

// Missing skips the test for the given reason. With BLSTUNE_TEST_ALL set, as
// in .ci/run, it fails the test instead.
func Missing(t testing.TB, reason string) {
	t.Helper()
	if os.Getenv("BLSTUNE_TEST_ALL") != "" {
		t.Fatal(reason)
	}
	t.Skip(reason)
}

// SharedData returns the path of a public reference file. These carry no
// licence, so they stay outside the repository, in ../shared/data.
func SharedData(t testing.TB, name string) string {
	t.Helper()
	_, thisFile, _, _ := runtime.Caller(0)
	path := filepath.Join(filepath.Dir(thisFile), "../../../../shared/data", name)
	if _, err := os.Stat(path); err != nil {
		Missing(t, "the reference file ../shared/data/"+name+" is absent")
	}
	return path
}
