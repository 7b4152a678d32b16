package netfile

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/blstune/blstune/analysis/network"
)

var samples = map[string]string{"n.yaml": smallYAML, "v.csv": smallTable, "n.xml": smallXML, "s.txt": smallStreams}

func TestEncodingsAndLineEnds(t *testing.T) {
	encodings := []encoding.Encoding{
		unicode.UTF8BOM, charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	}
	for name, source := range samples {
		want := mustParse(t, name, source).Network
		for _, e := range encodings {
			for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
				saved, err := e.NewEncoder().String(strings.ReplaceAll(source, "\n", lineEnd))
				must(t, err)
				got := mustParse(t, "no-extension", saved).Network
				wantSame(t, got, want)
				if got.Flows[0].Line != want.Flows[0].Line {
					t.Errorf("%s in %v with %q: line %d, want %d", name, e, lineEnd, got.Flows[0].Line, want.Flows[0].Line)
				}
			}
		}
	}
}

func TestLoad(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "v.csv")
	must(t, os.WriteFile(path, []byte("name,class,mfs,bag_ms,path\nf,RC,64,2,A>B\n"), 0o666))
	file, err := Load(path, Overrides{})
	must(t, err)
	if want := "30c627c0aeb92a93fad0078d60ee6f896821b8147f4f2c0059c6058fff477852"; file.SHA256 != want {
		t.Errorf("hash %s, want %s", file.SHA256, want)
	}
	for path, want := range map[string]string{dir: "this is a folder", filepath.Join(dir, "a381"): "a381: no such file … a380"} {
		_, err := Load(path, Overrides{})
		wantLines(t, []string{fmt.Sprint(err)}, want)
	}
	wantErrors(t, "x", " \n", "x: the file is empty")
	wantErrors(t, "x", "# nothing", "x: the file holds only comments")
	wantErrors(t, "x", "\x89PNG\r\n\x1a\n\x00", "x: this is not a text file")
	wantErrors(t, "x", "Dear colleague", "x:1: this is not a network file")
}

func TestOverrides(t *testing.T) {
	rate, latency, overhead := 5e8, 7e-6, 8.0
	n := mustParseWith(t, "n.yaml", smallYAML, Overrides{LinkRate: &rate, SwitchLatency: &latency, Overhead: &overhead}).Network
	for i, p := range n.Ports {
		if from := n.Nodes[p.From]; p.Rate != rate || from.Switch != (from.Latency == latency) {
			t.Errorf("port %s has rate %v and latency %v", n.PortName(i), p.Rate, from.Latency)
		}
	}
	if n.Overhead != overhead || n.Flows[0].MaxFrame != 320 {
		t.Errorf("overhead %v on a frame of %v", n.Overhead, n.Flows[0].MaxFrame)
	}

	zero, negative, notANumber := 0.0, -1.0, math.NaN()
	for want, o := range map[string]Overrides{
		"link rate 0":                          {LinkRate: &zero},
		"switch latency -1":                    {SwitchLatency: &negative},
		"overhead NaN":                         {Overhead: &notANumber},
		`"F=RC" matches no flow … such as "f"`: {Assign: []string{"*=BE", "F=RC"}},
		"write GLOB=CLASS":                     {Assign: []string{"f"}},
		`unknown class "TT"`:                   {Assign: []string{"f=TT"}},
	} {
		_, err := Parse("n.yaml", []byte(smallYAML), o)
		wantLines(t, []string{fmt.Sprint(err)}, want)
	}
}

func TestAssign(t *testing.T) {
	const source = `name,class,level,mfs,bag_ms,deadline_ms,path
nav/1,RC,2,64,2,1,A>B
nav/2,RC,2,64,2,1,A>B
log[a=b],BE,1,64,8,,A>B
rest,RC,2,64,2,1,A>B
`
	n := mustParseWith(t, "v.csv", source, Overrides{Assign: []string{"n*=BE", "nav?[2-9] = sct", "log[a=b]=RC"}}).Network
	for i, want := range []network.Flow{
		{Class: network.BE}, {Class: network.SCT, Deadline: 0.001}, {Class: network.RC, Deadline: 0.008}, {Class: network.RC, Level: 2, Deadline: 0.001},
	} {
		if f := n.Flows[i]; f.Class != want.Class || f.Level != want.Level || f.Deadline != want.Deadline {
			t.Errorf("got %+v, want %+v", f, want)
		}
	}
}
