package batchfile

import (
	"fmt"
	"slices"
	"strings"

	"go.yaml.in/yaml/v4"

	"github.com/blstune/blstune/analysis/network"
	"github.com/blstune/blstune/analysis/units"
	"github.com/blstune/blstune/cmd/internal/study"
	"github.com/blstune/blstune/cmd/internal/yamlfile"
	"github.com/blstune/blstune/optimizer"
)

const settingForms = "tuned, plain, own, or a setting such as {bw: 0.46, lm: 22118}"

// settings reads an experiment's settings, in the order plain, own, fixed,
// tuned. Objectives and seeds multiply only the tuned one.
func (r *reader) settings(f yamlfile.Fields) (settings []study.Point) {
	var words []string
	var shapers []network.Shaper
	for _, item := range r.List(f["setting"]) {
		if item.Kind != yaml.MappingNode {
			word, _ := yamlfile.Value(r.Walker, item, parseSettingWord)
			words = append(words, word)
		} else if shapers = append(shapers, r.shapers(item)...); !r.within(item, len(shapers)) {
			return nil
		}
	}
	if slices.Contains(words, "plain") {
		settings = append(settings, study.Point{Mode: study.Plain})
	}
	if slices.Contains(words, "own") {
		settings = append(settings, study.Point{Mode: study.Fixed})
	}
	for _, shaper := range distinct(shapers) {
		settings = append(settings, study.Point{Mode: study.Fixed, Shaper: &shaper})
	}
	if slices.Contains(words, "tuned") {
		return append(settings, r.searches(f)...)
	}
	for _, key := range []string{"objective", "seed", "search"} {
		if f[key] != nil && len(settings) > 0 {
			r.Fault(f[key], "%s applies only to a search; add tuned to the settings, or remove it", key)
		}
	}
	return settings
}

func parseSettingWord(text string) (string, error) {
	if word := strings.ToLower(text); word == "tuned" || word == "plain" || word == "own" {
		return word, nil
	}
	return "", fmt.Errorf("unknown setting %q; give %s", text, settingForms)
}

// shapers reads one fixed setting, or a grid of them.
func (r *reader) shapers(n *yaml.Node) (shapers []network.Shaper) {
	f := r.Mapping(n, "a setting", "bw", "lm", "lr")
	r.Require(n, f, "bw", "give SCT's share of the link, such as 0.46")
	r.Require(n, f, "lm", "give a credit in bits, such as 22118")
	credits := func(key string, fallback ...float64) []float64 {
		r.checkCommas(f[key], isThousandsComma)
		return axis(r, f[key], stepped(units.ParseBits), fallback...)
	}
	shares, maxCredits, resumeCredits := axis(r, f["bw"], stepped(units.ParseFraction)), credits("lm"), credits("lr", 0)
	if len(resumeCredits) == 0 || !r.within(n, len(shares), len(maxCredits), len(resumeCredits)) {
		return nil
	}
	for _, bw := range shares {
		for _, lm := range maxCredits {
			for _, lr := range resumeCredits {
				shaper := network.Shaper{BW: bw, MaxCredit: lm, ResumeCredit: lr}
				if err := shaper.Validate(); err != nil {
					r.Fault(n, "%v", err)
					return nil
				}
				shapers = append(shapers, shaper)
			}
		}
	}
	return shapers
}

// searches returns a tuned point for each objective and seed.
func (r *reader) searches(f yamlfile.Fields) (points []study.Point) {
	search := r.search(f["search"])
	objectives := axis(r, f["objective"], single(parseObjective), search.Objective)
	seeds := axis(r, f["seed"], parseSeeds, study.DefaultSeed)
	if !r.within(f["setting"], len(objectives), len(seeds)) {
		return nil
	}
	for _, search.Objective = range objectives {
		for _, search.Seed = range seeds {
			points = append(points, study.Point{Mode: study.Tuned, Search: search})
		}
	}
	return points
}

func parseObjective(text string) (optimizer.Objective, error) {
	search, err := optimizer.Search{Objective: optimizer.Objective(text)}.Resolve()
	return search.Objective, err
}

// search reads the options that all of an experiment's searches share. They
// have no column in the table, so they cannot vary within it.
func (r *reader) search(n *yaml.Node) (search optimizer.Search) {
	var keys []string
	for _, flag := range study.SearchKeys {
		if flag != "objective" && flag != "seed" {
			keys = append(keys, strings.ReplaceAll(flag, "-", "_"))
		}
	}
	f := r.Mapping(n, "a search", keys...)
	for _, key := range keys {
		if next, ok := yamlfile.Value(r.Walker, f[key], func(text string) (optimizer.Search, error) {
			next := search
			if err := study.SetSearchOption(&next, strings.ReplaceAll(key, "_", "-"), text); err != nil {
				return next, err
			}
			// Checking after each option puts a contradiction on the line that brings it.
			_, err := next.Resolve()
			return next, err
		}); ok {
			search = next
		}
	}
	search, _ = search.Resolve() // every option that was kept has passed it
	return search
}
