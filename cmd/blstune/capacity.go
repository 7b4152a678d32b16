package main

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/blstune/blstune/analysis/network"
	"github.com/blstune/blstune/cmd/internal/study"
	"github.com/blstune/blstune/cmd/internal/summary"
	"github.com/blstune/blstune/optimizer"
	"github.com/blstune/blstune/results"
)

// feasibilityKeys are the search options that matter when any feasible setting will do.
var feasibilityKeys = []string{"bw-step", "credit-step", "sampler", "seed", "trials"}

func capacityCommand() *cli.Command {
	return &cli.Command{
		Name: "capacity", ArgsUsage: "NETWORK",
		Usage: "find how much of one class fits, with plain priority and with a BLS",
		Description: `Gives the largest load that meets every constraint: under plain priority, at the
setting of the flags or the file if there is one, and with the setting tuned.

Examples:
   blstune capacity a380 --grow sct --rc 3%
   blstune capacity a380 --grow rc --sct 70 --method paper --bw 0.65 --lm 35840`,
		Flags: slices.Concat(networkFlags(), loadFlags(), analysisFlags(), settingFlags(), onlyFlags(searchFlags(), feasibilityKeys),
			outputFlags("save the table in `DIR`"),
			[]cli.Flag{textFlag(networkHeading, "grow", "the `CLASS` whose load grows: sct or rc (required)"), jobsFlag()}),
		Action: capacity,
	}
}

// capacityReport is capacity's JSON. Fixed is absent if no setting is given,
// and Tuned under --no-bls.
type capacityReport struct {
	Schema  int    `json:"schema"`
	Command string `json:"command"`
	results.Conditions
	Grow   string          `json:"grow"`
	LoadBy string          `json:"load_by"`
	Legacy *study.Capacity `json:"legacy"`
	Fixed  *study.Capacity `json:"fixed,omitempty"`
	Tuned  *study.Capacity `json:"tuned,omitempty"`
}

func capacity(c *cli.Context) error {
	class, err := parseFlag(c, "grow", study.ParseGrowingClass)
	if err != nil {
		return err
	}
	if class == nil {
		return badInputf("capacity needs --grow sct or --grow rc")
	}
	jobs, err := jobCount(c)
	if err != nil {
		return err
	}
	search, err := searchOptionsOf(c, feasibilityKeys)
	if err != nil {
		return err
	}
	in, a, err := readAnalysis(c)
	if err != nil {
		return err
	}
	modes, err := capacityModes(c, a.Network, *class)
	if err != nil {
		return err
	}
	problem := optimizer.Problem{Network: a.Network, Analysis: a.Options, Search: search}
	out, err := createFolder(c, "", manifestOf(in, problem.Search.Seed))
	if err != nil {
		return err
	}
	defer out.close()

	found, err := study.Parallel(c.Context, len(modes), jobs, func(ctx context.Context, i int) (study.Capacity, error) {
		return study.FindCapacity(ctx, study.Growth{Problem: problem, Class: *class, Mode: modes[i]})
	})
	if err != nil {
		return err
	}

	report := capacityReport{
		Schema: results.Schema, Conditions: summary.Conditions(in.Network, problem.Analysis), Grow: class.String(),
		Command: c.Command.Name, LoadBy: "bag",
	}
	if a.Network.LoadByCount {
		report.LoadBy = "count"
	}
	table := &results.Table{Name: "capacity", Kind: results.KindData, Columns: study.CapacityColumns}
	byMode := map[study.Mode]*study.Capacity{}
	for i, mode := range modes {
		byMode[mode] = &found[i]
		table.Rows = append(table.Rows, found[i].Row(*class, mode))
	}
	report.Legacy, report.Fixed, report.Tuned = byMode[study.Plain], byMode[study.Fixed], byMode[study.Tuned]
	if err := printOutput(c, report, report.print); err != nil {
		return err
	}
	if err := out.addTables(summary.Labelled(report.Conditions, table)...); err != nil {
		return err
	}
	return out.commit()
}

func capacityModes(c *cli.Context, net *network.Network, class network.Class) ([]study.Mode, error) {
	if flag := strings.ToLower(class.String()); c.IsSet(flag) {
		printWarnings(c, []string{fmt.Sprintf("--%s does not limit the answer, since that is the load that grows", flag)})
	}
	switch {
	case c.Bool("no-bls") && net.HasClass(class):
		return []study.Mode{study.Plain}, nil
	case summary.HasShaper(net):
		return []study.Mode{study.Plain, study.Fixed, study.Tuned}, badInput(study.CheckShapeable(net))
	}
	return []study.Mode{study.Plain, study.Tuned}, badInput(study.CheckShapeable(net))
}

func (r capacityReport) print(w io.Writer) {
	summary.PrintConditions(w, r.Conditions)
	fmt.Fprintf(w, "\nThe largest %s load that meets every constraint, as a share of its busiest link:\n", r.Grow)
	show := func(name string, c *study.Capacity) {
		if c == nil {
			return
		}
		setting := ""
		if c.BLS != nil {
			setting = "  with " + summary.FlagsText(c.BLS)
		}
		fmt.Fprintf(w, "\n  %-15s %7s%s\n    stopped by %s\n", name, c.Text(), setting, c.Limit)
	}
	show("plain priority", r.Legacy)
	show("given setting", r.Fixed)
	show("tuned", r.Tuned)
	switch {
	case r.Tuned == nil || !r.Tuned.Fits:
	case r.Tuned.Proven:
		fmt.Fprintln(w, "    The certificate proves that no setting in the range carries the next larger load.")
	default:
		fmt.Fprintln(w, "    No setting was found for the next larger load, though one may exist.")
	}
	if r.LoadBy == "bag" {
		fmt.Fprintln(w, "\nThe load grows by shorter BAGs, so bursts stay as they are. --load-by count adds flows instead.")
	}
}
