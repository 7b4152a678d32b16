package main

import (
	"os"

	"github.com/schollz/progressbar/v3"
	"github.com/urfave/cli/v2"
	"golang.org/x/term"
)

// onTerminal reports whether a person sees standard error as it is written.
func onTerminal(c *cli.Context) bool {
	stderr, ok := c.App.ErrWriter.(*os.File)
	return ok && term.IsTerminal(int(stderr.Fd()))
}

// stepBar shows progress on a terminal, and nothing in a pipe. A terminal that
// cannot be written must not stop the work, so errors are dropped.
func stepBar(c *cli.Context, steps int) (step, finish func()) {
	bar := progressbar.NewOptions(steps, progressbar.OptionSetVisibility(onTerminal(c)),
		progressbar.OptionSetWriter(c.App.ErrWriter), progressbar.OptionSetPredictTime(false))
	return func() { _ = bar.Add(1) }, func() {
		if onTerminal(c) {
			_ = bar.Clear()
		}
	}
}
