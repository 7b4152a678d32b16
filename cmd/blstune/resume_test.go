//go:build unix

package main

import (
	"fmt"
	"os"
	"strings"
	"syscall"
	"testing"
)

func TestSweepGoesOnWhereItStopped(t *testing.T) {
	t.Parallel()
	const sweep = "sweep net.yaml --sct 0.31x:0.01x:0.7x --method tfa --tune --trials 1000 --gap 20% --out "
	w := newWorkspace(t)
	w.start("init net.yaml").ends(exitDone)
	w.start(sweep + "whole --jobs 4").ends(exitDone)
	resume := func(w workspace, out string) {
		kept := w.records(out)
		if kept == 0 || kept >= 40 {
			w.t.Fatalf("the sweep stopped after %d of 40 points", kept)
		}
		w.start(sweep+out).ends(exitDone, fmt.Sprintf("Took %d of 40 points", kept))
	}
	halfDone := func(w workspace, out string) *process {
		p := w.start(sweep + out + " --jobs 1")
		w.await("20 points", func() bool { return w.records(out) >= 20 })
		return p
	}

	t.Run("after kill -9", func(t *testing.T) {
		w := workspace{t, w.dir}
		halfDone(w, "killed").kill()
		resume(w, "killed")
		w.sameResults("whole", "killed")
	})
	t.Run("after a rival run and Ctrl-C", func(t *testing.T) {
		w := workspace{t, w.dir}
		p := halfDone(w, "stopped")
		w.check(p.Process.Signal(syscall.SIGSTOP))
		w.start(sweep+"stopped").ends(exitFailure, "another run")
		w.check(p.Process.Signal(os.Interrupt))
		w.check(p.Process.Signal(syscall.SIGCONT))
		p.ends(exitFailure, "run the same command to go on")
		resume(w, "stopped")
		w.sameResults("whole", "stopped")
	})
	// A limit on the size of files, in blocks of 512 B or 1 KiB, stands for a full disk.
	limited := func(w workspace, blocks int, args string) *process {
		return w.startProgram("sh", "-c", fmt.Sprintf("ulimit -f %d && exec blstune %s", blocks, args))
	}
	t.Run("after the journal fills the disk", func(t *testing.T) {
		w := workspace{t, w.dir}
		limited(w, 7, sweep+"full").ends(exitFailure, "points.journal", "make room on the disk")
		resume(w, "full")
		if w.read("full/sweep.csv") != w.read("whole/sweep.csv") {
			t.Error("the tables differ")
		}
	})
	t.Run("after a figure fills the disk", func(t *testing.T) {
		w := workspace{t, w.dir}
		limited(w, 40, strings.Replace(sweep, "0.7x", "0.5x", 1)+"killed").ends(exitFailure, "sweep_")
		w.sameResults("whole", "killed")
	})
}
