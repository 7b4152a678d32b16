package units

import (
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

var parsers = map[string]func(string) (float64, error){
	"number": ParseNumber, "fraction": ParseFraction, "time": ParseTime, "rate": ParseRate, "bits": ParseBits, "bytes": ParseBytes,
}

var readable = []struct {
	kind, text string
	want       float64
}{
	{"number", "010", 10},
	{"number", " -2.5e3 ", -2500},
	{"number", "+.5", 0.5},
	{"number", "0,46", 0.46},
	{"number", "0,460", 0.46},
	{"number", "22,11", 22.11},
	{"number", "1234,567", 1234.567},
	{"number", "1,234,567", 1234567},
	{"number", "1.234.567", 1234567},
	{"number", "1,234.5", 1234.5},
	{"number", "1.234,5", 1234.5},
	{"number", "22 118", 22118},
	{"number", "22\u202f118", 22118},
	{"number", "22'118", 22118},
	{"number", "2.5608E7", 25608000},
	{"fraction", "46%", 0.46},
	{"fraction", "1/256", 0.00390625},
	{"fraction", "3 / 4", 0.75},
	{"fraction", "0,7 %", 0.007},
	{"time", "0", 0},
	{"time", "2ms", 0.002},
	{"time", "0,5 MS", 0.0005},
	{"time", "1.125ms", 0.001125},
	{"time", "16us", 16e-6},
	{"time", "16 \u00b5s", 16e-6},
	{"time", "16\u03bcs", 16e-6},
	{"time", "16\u039cS", 16e-6}, // µs in capitals, which is not MS
	{"time", "1e3ns", 1e-6},
	{"time", "3s", 3},
	{"rate", "100Mbps", 1e8},
	{"rate", "1 gbps", 1e9},
	{"rate", "2,5 Gbit/s", 2.5e9},
	{"rate", "64kb/s", 64e3},
	{"rate", "100MBPS", 1e8},
	{"bits", "22118", 22118},
	{"bits", "64B", 512},
	{"bits", "22.118kbit", 22118},
	{"bits", "2KiB", 16384},
	{"bytes", "20", 160},
	{"bytes", "20 bits", 20},
	{"bytes", "1.5kB", 12000},
	{"bytes", "64 octets", 512},
}

func TestParse(t *testing.T) {
	for _, c := range readable {
		if got, err := parsers[c.kind](c.text); err != nil || got != c.want {
			t.Errorf("%s %q = %v, %v; want %v", c.kind, c.text, got, err, c.want)
		}
	}
}

func TestParseNamesTheCause(t *testing.T) {
	for _, c := range []struct{ kind, text, cause string }{
		{"bits", "22,118", `"22,118" is ambiguous: its comma may separate thousands or decimals; write 22118 or`},
		{"bits", "22.118", "its point may separate thousands"},
		{"time", "1,500 ms", "ambiguous"},
		{"time", "2", `"2" has no unit; write 2ms`},
		{"time", "2m", "unknown unit"},
		{"time", "1ms 500us", "unknown unit"},
		{"rate", "100", "no unit"},
		{"rate", "100MB/s", "may count bytes"},
		{"rate", "100MBps", "may count bytes"},
		{"bytes", "64b", "bits or bytes"},
		{"bytes", "2KB", "1000 or 1024"},
		{"bytes", "2k", "unknown unit"},
		{"fraction", "1/0", "not a share"},
		{"fraction", "1/2/3", "not a share"},
		{"fraction", "1/2%", "not a share"},
		{"fraction", "1e300/1e-300", "not a share"},
		{"number", "", "not a number"},
		{"number", ".", "not a number"},
		{"number", "NaN", "not a number"},
		{"number", ".inf", "not a number"},
		{"number", "0x10", "not a number"},
		{"number", "1 2", "not a number"},
		{"number", "1,2,3", "not a number"},
		{"number", "1.5.2024", "not a number"},
		{"number", "--1", "not a number"},
		{"number", "1e", "not a number"},
		{"number", "1e999", "too large"},
		{"bytes", "1e308", "too large"},
		{"time", "1e-999s", "too small"},
	} {
		if got, err := parsers[c.kind](c.text); err == nil || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%s %q = %v, %v; want an error with %q", c.kind, c.text, got, err, c.cause)
		}
	}
}

func TestFormat(t *testing.T) {
	for _, c := range [][2]string{
		{FormatTime(0), "0s"}, {FormatTime(16e-6), "16us"}, {FormatTime(0.0005), "500us"}, {FormatTime(0.0015), "1.5ms"},
		{FormatTime(2.5e-10), "0.25ns"}, {FormatTime(-4000), "-4000s"}, {FormatTime(math.Inf(1)), "+Inf"},
		{FormatRate(1e8), "100Mbps"}, {FormatRate(2.5e9), "2.5Gbps"}, {FormatRate(1e40), "1e31Gbps"},
		{FormatBits(22118), "22118bit"}, {FormatBits(22.118), "22.1180bit"},
		{FormatBytes(512), "64B"}, {FormatBytes(513), "513bit"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}

func checkRoundTrip(t rapid.TB, x float64) {
	for _, c := range [][2]string{{"time", FormatTime(x)}, {"rate", FormatRate(x)}, {"bits", FormatBytes(x)}, {"bytes", FormatBits(x)}} {
		if got, err := parsers[c[0]](c[1]); err != nil || got != x {
			t.Fatalf("%v is written %s, which reads as %v, %v", x, c[1], got, err)
		}
	}
}

func TestFormatKeepsEveryBit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		checkRoundTrip(t, rapid.Float64Range(-math.MaxFloat64, math.MaxFloat64).Draw(t, "any"))
		checkRoundTrip(t, float64(rapid.IntRange(1, 999_999).Draw(t, "digits"))/math.Pow10(rapid.IntRange(0, 12).Draw(t, "decimals")))
	})
}

// FuzzParse checks that whatever is read is finite and can be written back.
func FuzzParse(f *testing.F) {
	for _, c := range readable {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, parse := range parsers {
			if x, err := parse(text); err == nil {
				checkRoundTrip(t, x)
			}
		}
	})
}

func TestPercentagesRoundUp(t *testing.T) {
	for share, want := range map[float64]string{0: "0.00%", 1e-7: "0.01%", 0.007: "0.70%", 0.00701: "0.71%", 0.12341: "12.35%"} {
		if got := FormatPercentUp(share); got != want {
			t.Errorf("%v is written %s, want %s", share, got, want)
		}
	}
}
