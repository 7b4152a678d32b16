package main

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"github.com/blstune/blstune/cmd/internal/batch"
	"github.com/blstune/blstune/cmd/internal/batch/journal"
	"github.com/blstune/blstune/cmd/internal/summary"
)

// runOptions reads jobsFlag, and adds a progress bar on a terminal.
func runOptions(c *cli.Context) (o batch.Options, err error) {
	if o.Jobs, err = jobCount(c); err != nil {
		return o, err
	}
	if stderr, ok := c.App.ErrWriter.(*os.File); ok && term.IsTerminal(int(stderr.Fd())) {
		o.Progress = batch.NewProgress(stderr)
	}
	o.Version, err = exactVersion()
	return o, err
}

// exactVersion is the same for two programs only if they have the same source.
// Where version cannot promise that, it gets a hash of the executable.
func exactVersion() (string, error) {
	name := version()
	info, ok := debug.ReadBuildInfo()
	modified := ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "vcs.modified", Value: "true"})
	if name != "dev" && !modified && !strings.Contains(name, "dirty") {
		return name, nil
	}
	path, err := os.Executable()
	if err != nil {
		return "", err
	}
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return fmt.Sprintf("%s (build %.6x)", name, hash.Sum(nil)), errors.Join(err, file.Close())
}

// runExperiments computes what the folder's journal lacks, and saves every table.
func runExperiments(c *cli.Context, out output, experiments []batch.Experiment, o batch.Options) ([]batch.Result, error) {
	o.JournalDir = out.dir
	done, err := batch.Run(c.Context, experiments, o)
	switch {
	case errors.Is(err, context.Canceled):
		fmt.Fprintf(c.App.ErrWriter, "The finished points are kept in %s; run the same command to go on.\n", out.dir)
		return nil, err
	case errors.Is(err, journal.ErrUnreadable):
		return nil, badInput(err)
	case err != nil:
		return nil, err
	}
	if total := batch.TallyOf(done...); total.Resumed > 0 {
		fmt.Fprintf(c.App.ErrWriter, "Took %d of %s from an earlier run.\n", total.Resumed, summary.Count(total.Points, "point", "points"))
	}
	for _, result := range done {
		if err := out.addTables(result.Table()); err != nil {
			return nil, err
		}
	}
	return done, out.commit()
}

// failedPoints is the error, if any, that ends a run whose tables are saved.
func failedPoints(done []batch.Result) error {
	for _, result := range done {
		for row := range result.Rows() {
			if row.Outcome.Error != "" {
				total := batch.TallyOf(done...)
				return fmt.Errorf("%d of %s failed; see the column error. The first, in %s.csv: %s",
					total.Failed, summary.Count(total.Points, "point", "points"), result.Name, row.Outcome.Error)
			}
		}
	}
	return nil
}
