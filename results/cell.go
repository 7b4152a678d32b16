package results

import (
	"math"
	"strconv"
	"strings"
)

// Cell is one value of a Table: a number, a text or, as the zero Cell, nothing.
type Cell struct {
	// value starts with textMark if it is a text that could pass for anything else.
	value string
}

const (
	// textMark is how spreadsheets say that what follows is text.
	textMark = "'"
	// formulaStarts are the characters with which a spreadsheet starts a formula.
	formulaStarts = "=+-@"
	// numberDigits is enough for a picosecond in a second, and hides floating-point noise.
	numberDigits = 12
)

// Number returns a cell that holds v as a plain decimal of at most 12 digits,
// or more for a whole number. +Inf is written "inf"; NaN gives an empty cell.
func Number(v float64) Cell {
	switch {
	case math.IsNaN(v):
		return Cell{}
	case math.IsInf(v, 1):
		return Cell{"inf"}
	case math.IsInf(v, -1):
		return Cell{"-inf"}
	}
	decimals := numberDigits
	for whole := math.Abs(v); whole >= 1 && decimals > 0; whole /= 10 {
		decimals--
	}
	digits := strconv.FormatFloat(v, 'f', decimals, 64)
	if decimals > 0 {
		digits = strings.TrimSuffix(strings.TrimRight(digits, "0"), ".")
	}
	if digits == "-0" {
		digits = "0"
	}
	return Cell{digits}
}

// Text returns a cell that holds s, which no spreadsheet will evaluate or alter.
func Text(s string) Cell {
	trimmed := strings.TrimSpace(s)
	if trimmed == "" {
		return Cell{s}
	}
	if strings.ContainsAny(trimmed[:1], formulaStarts+textMark) || looksNumeric(trimmed) {
		return Cell{textMark + s}
	}
	return Cell{s}
}

// String returns the text, or the number as it is saved.
func (c Cell) String() string { return strings.TrimPrefix(c.value, textMark) }

// Float returns the number that c spells. If there is none, it returns NaN and false.
func (c Cell) Float() (float64, bool) {
	if s := c.String(); isPlainNumber(s) {
		if v, err := strconv.ParseFloat(s, 64); err == nil {
			return v, true
		}
	}
	return math.NaN(), false
}

// csvField marks only the texts that need it: a spreadsheet shows 47 as it is,
// but would turn 007 into 7.
func (c Cell) csvField() string {
	if s := c.String(); isPlainNumber(s) {
		return s
	}
	return c.value
}

// looksNumeric reports whether s reads as a number in any notation.
func looksNumeric(s string) bool {
	if strings.Trim(s, "0123456789.eE+-") != "" {
		return s == "inf"
	}
	_, err := strconv.ParseFloat(s, 64)
	return err == nil
}

// isPlainNumber reports whether s is written as Number writes.
func isPlainNumber(s string) bool {
	unsigned := strings.TrimPrefix(s, "-")
	if unsigned == "inf" {
		return true
	}
	whole, fraction, hasPoint := strings.Cut(unsigned, ".")
	if !isDigits(whole) || len(whole) > 1 && whole[0] == '0' {
		return false
	}
	return !hasPoint || isDigits(fraction) && !strings.HasSuffix(fraction, "0")
}

func isDigits(s string) bool {
	return s != "" && !strings.ContainsFunc(s, func(r rune) bool { return r < '0' || r > '9' })
}
