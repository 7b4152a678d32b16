package study

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/blstune/blstune/analysis/network"
	"github.com/blstune/blstune/analysis/units"
	"github.com/blstune/blstune/optimizer"
)

// DefaultSeed is the seed of a search that names none.
const DefaultSeed = 1

// SearchKeys are the options that SetSearchOption takes, spelled as flags.
var SearchKeys = []string{"bw", "lm", "lr", "bw-step", "credit-step", "objective", "sampler", "seed", "trials", "gap"}

// SetSearchOption reads one option of a search from its text. Options that
// contradict each other show in optimizer.Search.Resolve.
func SetSearchOption(s *optimizer.Search, key, text string) (err error) {
	switch key {
	case "bw":
		s.Space.BW, err = parseInterval(text, units.ParseFraction)
	case "lm":
		s.Space.MaxCredit, err = parseInterval(text, units.ParseBits)
	case "lr":
		s.Space.ResumeCredit, err = parseInterval(text, units.ParseBits)
	case "bw-step":
		s.Space.BWStep, err = parsePositive(text, units.ParseFraction)
	case "credit-step":
		s.Space.CreditStep, err = parsePositive(text, units.ParseBits)
	case "objective":
		s.Objective = optimizer.Objective(strings.ToLower(text))
	case "sampler":
		s.Sampler = optimizer.Sampler(strings.ToLower(text))
	case "seed":
		s.Seed, err = ParseWhole(text)
	case "trials":
		var trials int64
		if trials, err = ParseWhole(text); err == nil && trials < 1 {
			err = fmt.Errorf("%q is not positive; ask for 1 or more", text)
		}
		s.Trials = int(min(trials, math.MaxInt32))
	case "gap":
		if s.Gap, err = units.ParseFraction(text); s.Gap == 0 {
			s.Gap = math.SmallestNonzeroFloat64 // 0 itself would ask for the default
		}
	default:
		err = fmt.Errorf("%q is no option of a search; use one of %s", key, strings.Join(SearchKeys, ", "))
	}
	return err
}

// ParseWhole reads a decimal integer, so that 010 is ten.
func ParseWhole(text string) (int64, error) {
	n, err := strconv.ParseInt(strings.TrimSpace(text), 10, 64)
	if err != nil {
		return 0, fmt.Errorf("%q is not a whole number; write one such as 7", text)
	}
	return n, nil
}

func parsePositive(text string, parse func(string) (float64, error)) (float64, error) {
	x, err := parse(text)
	if err == nil && x <= 0 {
		err = fmt.Errorf("%q is not positive; give a step above 0", text)
	}
	return x, err
}

// parseInterval reads one value, or MIN:MAX.
func parseInterval(text string, parse func(string) (float64, error)) (*optimizer.Range, error) {
	parts := strings.Split(text, ":")
	if len(parts) > 2 {
		return nil, fmt.Errorf("%q has more than two parts; write one value or MIN:MAX", text)
	}
	low, err := parse(parts[0])
	if err != nil {
		return nil, err
	}
	high, err := parse(parts[len(parts)-1])
	return &optimizer.Range{Min: low, Max: high}, err
}

// SetShaperOption reads bw, lm or lr of a fixed setting from its text.
func SetShaperOption(s *network.Shaper, key, text string) (err error) {
	switch {
	case strings.Contains(text, ":"):
		err = fmt.Errorf("%q is a range, which only a search takes; give one value", text)
	case key == "bw":
		s.BW, err = units.ParseFraction(text)
	case key == "lm":
		s.MaxCredit, err = units.ParseBits(text)
	case key == "lr":
		s.ResumeCredit, err = units.ParseBits(text)
	default:
		err = fmt.Errorf("%q is no part of a setting; use bw, lm or lr", key)
	}
	return err
}
