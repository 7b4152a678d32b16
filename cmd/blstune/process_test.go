package main

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/blstune/blstune/cmd/internal/batch/journal"
	"github.com/blstune/blstune/cmd/internal/batch/pgtest"
)

// workspace is a folder in which a test starts blstune and does things to it
// that a script cannot time.
type workspace struct {
	t   testing.TB
	dir string
}

func newWorkspace(t testing.TB) workspace { return workspace{t, t.TempDir()} }

func (w workspace) check(err error) {
	w.t.Helper()
	if err != nil {
		w.t.Fatal(err)
	}
}

func (w workspace) write(name, content string) {
	w.t.Helper()
	w.check(os.WriteFile(filepath.Join(w.dir, name), []byte(content), 0o666))
}

func (w workspace) read(name string) string {
	w.t.Helper()
	content, err := os.ReadFile(filepath.Join(w.dir, name))
	w.check(err)
	return string(content)
}

// records counts the points in the journal of a results folder.
func (w workspace) records(out string) int {
	content, _ := os.ReadFile(filepath.Join(w.dir, out, journal.FileName))
	return max(0, bytes.Count(content, []byte("\n"))-1)
}

// await waits for something that a process is about to do.
func (w workspace) await(what string, happened func() bool) {
	w.t.Helper()
	for start := time.Now(); !happened(); time.Sleep(2 * time.Millisecond) {
		if time.Since(start) > 2*time.Minute {
			w.t.Fatalf("still waiting for %s", what)
		}
	}
}

// sameResults checks that two folders hold the same files, but for the order of their journals.
func (w workspace) sameResults(want, got string) {
	w.t.Helper()
	files, err := os.ReadDir(filepath.Join(w.dir, want))
	w.check(err)
	for _, file := range files {
		if name := file.Name(); name != journal.FileName && w.read(filepath.Join(want, name)) != w.read(filepath.Join(got, name)) {
			w.t.Errorf("%s differs between %s and %s", name, want, got)
		}
	}
	if w.records(got) != w.records(want) {
		w.t.Errorf("%s has %d points in its journal, and %s has %d", got, w.records(got), want, w.records(want))
	}
}

// process is a running program, which is killed when the test ends.
type process struct {
	*exec.Cmd
	w      workspace
	output bytes.Buffer
}

// start runs blstune with arguments that spaces separate.
func (w workspace) start(args string) *process {
	return w.startProgram("blstune", strings.Fields(args)...)
}

func (w workspace) startProgram(name string, args ...string) *process {
	w.t.Helper()
	p := &process{Cmd: exec.Command(name, args...), w: w}
	p.Dir, p.Stdout, p.Stderr, p.Env = w.dir, &p.output, &p.output, append(os.Environ(), queueVariable+"=")
	w.check(p.Start())
	w.t.Cleanup(p.kill)
	return p
}

func (p *process) kill() {
	_ = p.Process.Kill() // it may have ended
	_ = p.Wait()
}

// ends waits for the process, and checks its exit status and what it printed.
func (p *process) ends(status int, prints ...string) {
	p.w.t.Helper()
	if err := p.Wait(); !errors.As(err, new(*exec.ExitError)) {
		p.w.check(err)
	}
	output := p.output.String()
	if p.ProcessState.ExitCode() != status || strings.Contains(output, pgtest.Password) {
		p.w.t.Fatalf("%s: %v, want status %d and no password\n%s", p.Args, p.ProcessState, status, output)
	}
	for _, text := range prints {
		if !strings.Contains(output, text) {
			p.w.t.Errorf("%s did not print %q:\n%s", p.Args, text, output)
		}
	}
}
