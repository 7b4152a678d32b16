package netfile

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/blstune/blstune/analysis/network"
)

const smallTable = `name,class,mfs_bytes,bag_ms,deadline_ms,jitter_ms,min_bytes,path
élévateur,SCT,100,2,1.5,0.25,80,FCC>SW1>SW2>ACT1
élévateur,SCT,100,2,1.5,0.25,80,FCC>SW1>ACT2
position,RC,320,4,,,,ACT2>SW1>FCC
log,BE,1518,8,,,,ACT1>SW2>SW1>FCC
`

func TestTable(t *testing.T) {
	file := mustParse(t, "v.csv", smallTable)
	n := file.Network
	wantLines(t, file.Warnings)
	wantFlow(t, n, 0, network.Flow{Name: "élévateur", Count: 1, MinFrame: 640, MaxFrame: 800, BAG: 0.002, Jitter: 0.00025, Deadline: 0.0015, Line: 2},
		"FCC>SW1>SW2>ACT1", "FCC>SW1>ACT2")
	wantFlow(t, n, 1, network.Flow{Name: "position", Class: network.RC, Count: 1, MinFrame: 512, MaxFrame: 2560, BAG: 0.004, Deadline: 0.004, Line: 4},
		"ACT2>SW1>FCC")
	wantFlow(t, n, 2, network.Flow{Name: "log", Class: network.BE, Count: 1, MinFrame: 512, MaxFrame: 12144, BAG: 0.008, Line: 5},
		"ACT1>SW2>SW1>FCC")
	port := n.Ports[portNamed(t, n, "SW1>ACT2")]
	if !n.AFDX || n.Overhead != 160 || len(n.Ports) != 8 || port.Rate != 100e6 || n.Nodes[port.From].Latency != 16e-6 || n.Nodes[port.To].Switch {
		t.Errorf("defaults are %+v", n)
	}
}

func TestTableAsSaved(t *testing.T) {
	want := mustParse(t, "v.csv", smallTable).Network
	swap := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(smallTable) }
	header, body, _ := strings.Cut(smallTable, "\n")
	for name, source := range map[string]string{
		"semicolons and decimal commas": swap(",", ";", ".", ","),
		"three decimals":                swap("1.5", "1,500", "0.25", "0,250", ",", ";"),
		"quoted decimal commas":         swap("1.5", `"1,5"`, "0.25", ` "0,25" `),
		"tabs":                          swap(",", "\t"),
		"stray spaces":                  swap(",", " ,\u00a0", ">", " > ", "\n", "  \n"),
		"arrows":                        swap(">SW1>FCC", " → SW1 → FCC", "FCC>SW1>ACT2", "FCC -> SW1 -> ACT2"),
		"letter case":                   swap("class", "CLASS", "bag_ms", "Bag_MS", "RC", "rc", "ACT2>SW1", "act2>Sw1"),
		"decomposed accents":            swap("élé", "e\u0301le\u0301"),
		"empty rows":                    swap("\n", "\n\n,,,,,,,\n"),
		"title":                         "sep=,\nVL table, \"rev B\nName,Ann\nPath,/srv\n\n" + smallTable,
		"notes and total":               swap("position", "Avionics\n# checked, twice\nposition") + "Total,,2038,,,,,\n",
		"repeated header":               swap("position", header+"\nposition"),
		"extra columns":                 "owner,notes," + header + "\n" + strings.ReplaceAll("\n"+body[:len(body)-1], "\n", "\nAnn,\"a, \"\"b\"\"\nc\","),
		"trailing delimiter":            header + "\n" + strings.ReplaceAll(body, "\n", ",\n"),
		"dashes for blanks":             swap(",,,,", ",-,N/A,–,"),
		"merged cells":                  swap("élévateur,SCT,100,2,1.5,0.25,80,FCC>SW1>ACT2", ",,,,,,,FCC>SW1>ACT2"),
		"paths in one cell":             swap("ACT1\nélévateur,SCT,100,2,1.5,0.25,80,", "ACT1; "),
		"other headings":                "VL id,Traffic class,Lmax,BAG (ms),Deadline [ms],Jitter in ms,Smin (B),Route\n" + body,
		"French headings":               "N° VL,Criticité,Lmax,Période (ms),Délai max (ms),Gigue (ms),Lmin,Chemin\n" + body,
		"requirements":                  swap("class", "Criticality", "deadline_ms", "Latency requirement (ms)"),
		"end-to-end delay":              swap("deadline_ms", "Max end-to-end delay (ms)"),
		"other units":                   swap("bag_ms", "period_us", "mfs_bytes", "Smax (bits)", ",100,2,", ",800,2000,", ",320,4,", ",2560,4 000,", ",1518,8,", ",1518 B,8 ms,"),
		"units under the titles":        "name,class,mfs,bag,deadline,jitter,lmin,path\n,,(bytes),(ms),ms,ms,-,\n" + body,
	} {
		t.Run(name, func(t *testing.T) {
			wantSame(t, mustParse(t, "v.csv", source).Network, want)
			wantSame(t, mustParse(t, "v.txt", source).Network, want)
		})
	}
}

func TestTableFaults(t *testing.T) {
	const row3 = "élévateur,SCT,100,2,1.5,0.25,80,FCC>SW1>ACT2"
	checkEdits(t, "v.csv", smallTable, []edit{
		{"bag_ms", "bag_ticks", `v.csv:1: the table needs a column titled "bag_ms"; add one, or rename one of "bag_ticks"`},
		{"bag_ms", "BAGs", `v.csv:1: the table needs a column titled "bag_ms"`},
		{"jitter_ms", "bag_us", `v.csv:1: columns "bag_ms" and "bag_us" say the same thing`},
		{"name,", row3 + "\nname,", "v.csv:1: this flow stands above the header"},
		{"path\n", "path\n,,bytes,us,,,,\n", `v.csv:2: the unit "us" contradicts the title "bag_ms"`},
		{row3, "élévateur,RC,100,2,1.5,0.25,80,FCC>SW1>ACT2", `v.csv:3: VL élévateur: class "RC" disagrees with line 2`},
		{row3, "élévateur,SCT,100,4,,0.25,80,FCC>SW1>ACT2", `v.csv:3: VL élévateur: bag_ms "4" disagrees with line 2`},
		{row3, "élévateur,SCT,100,2,,0.25,80,FCC>SW1>ACT2", `v.csv:3: VL élévateur: deadline_ms "" disagrees with line 2`},
		{"FCC>SW1>ACT2", "FCC>SW1>SW2>ACT1", `v.csv:3: flow "élévateur": two of its paths … "ACT1"`},
		{"FCC>SW1>ACT2", "FCC>SW1>SW3>SW2>ACT2", `v.csv:3: flow "élévateur": its paths part and rejoin at "SW2"`},
		{"FCC>SW1>ACT2", "FCC>SW1>SW3>ACT1", `v.csv:3: flow "élévateur": two of its paths rejoin at "ACT1"`},
		{"FCC>SW1>ACT2", "NAV>SW1>ACT2", `v.csv:3: flow "élévateur": its paths start at both "FCC" and "NAV"`},
		{"ACT2>SW1>FCC", "ACT2>SW1>SW2>SW1>FCC", `v.csv:4: flow "position": its path loops through "SW1"`},
		{"ACT2>SW1>FCC", "ACT2>SW1>SW1>FCC", `v.csv:4: the path loops through "SW1"`},
		{"ACT2>SW1>FCC", "ACT2>FCC>ACT1", `v.csv:4: "FCC" is a switch here but an end system on line 2`},
		{"ACT2>SW1>FCC", "ACT2>>FCC", "v.csv:4: the path has a node with no name"},
		{"ACT2>SW1>FCC", "ACT2 SW1 FCC", "v.csv:4: VL position: path … write it like A>SW1>B"},
		{"ACT2>SW1>FCC", "ACT2>SW1>FCC,ACT1", "v.csv:4: the row has 9 cells but the header has 8"},
		{"position,", ",", "v.csv:4: the row has no name"},
		{"RC,320", "TT,320", `v.csv:4: VL position: unknown class "TT"`},
		{"320,4", ",4", "v.csv:4: VL position: mfs_bytes is empty"},
		{"320,4", `"1,320",4`, `v.csv:4: VL position: mfs_bytes "1,320" is ambiguous: its comma`},
		{"320,4", "1.320,4", `v.csv:4: VL position: mfs_bytes "1.320" is ambiguous: its point`},
		{"320,4", `320,"4,000"`, `v.csv:4: VL position: bag_ms "4,000" is ambiguous`},
		{"320,4", "320,NaN", `v.csv:4: VL position: bag_ms "NaN" is not a number`},
		{"320,4", "320,0", `v.csv:4: VL position: bag_ms "0" is not positive`},
		{"320,4", "320,0,5", "v.csv:4: the row has 9 cells … write 0.5 for 0,5"},
		{"320,4,,,", "320,4,,,321", `v.csv:4: flow "position": smallest frame 321 B`},
		{"log,", "name,class,mfs_bytes,jitter_ms,deadline_ms,bag_ms,min_bytes,path\nlog,", "v.csv:5: this header differs"},
	})
}

func TestTableIsNeverMisread(t *testing.T) {
	for _, c := range [][2]string{
		{"VL,class,Lmax,BAG,path\n203,RC,64,2,A>B\n204,RC,64,4ms,A>B", `v.csv:2: VL 203: BAG "2" has no unit; write 2ms`},
		{"VL,class,Lmax,BAG,path\n203,RC,64,2,A>B\n204,RC,64,4,A>B", `v.csv:1: "BAG" has no unit … title it "BAG (ms)"`},
		{"name;class;mfs;period_us;path\nf;RC;64;2.000;A>B", `v.csv:2: … "2.000" is ambiguous`},
		{"name;class;mfs;bag_ms;path\nf;RC;64;2.000;A>B\ng;RC;64;0,5;A>B", `v.csv:2: … "2.000" is ambiguous`},
		{"name,class,mfs,bag_ms,path,deadline_ms,jitter_ms\nf,RC,64,2,A>B,1,5,", "v.csv:2: the row has 8 cells"},
		{"name,class,mfs,bag_ms,path,note\nf,RC,64,2,A>B,\"a\ng,RC,64,2,A>B,b\"", "v.csv:2: a quote opened here"},
		{"name,class,mfs,bag_ms,source,path\nf,RC,64,2,A,S1>S2", `v.csv:2: VL f: source is "A" but the path has "S1"`},
		{"id,name,class,mfs,bag_ms,path\n1,f,RC,64,2,A>B\n2,f,RC,64,2,A>C", `v.csv:3: the name "f" belongs to id "1" on line 2`},
		{"a,b\n1,2", "v.csv: no header row was found"},
		{"name,class,mfs,bag_ms,path\n", "v.csv: the file defines no flow"},
	} {
		wantErrors(t, "v.csv", c[0], c[1])
	}

	file := mustParse(t, "v.csv", "name,mfs,bag_ms,dedline_ms,path\nf,64,2,\"1,A>S>B\nF,64,2,1,A>s>C\nreviewed")
	wantLines(t, file.Warnings, `v.csv:1: these columns are not read: "dedline_ms"`, "v.csv:1: … no class column",
		`v.csv:1: … each deadline is the flow's BAG; if "dedline_ms" holds`,
		`v.csv:3: "F" is taken to be "f"`, `v.csv:3: "s" is taken to be "S"`, `v.csv:4: the row "reviewed" holds no flow`)
}

func TestTableReportsFaultsUpToACap(t *testing.T) {
	source := strings.NewReplacer("FCC>SW1>ACT2", "FCC>SW1>SW3>SW2>ACT2", "RC,320,4", "RT,x,4", "1518,8,,", "1518,8,,-1").Replace(smallTable)
	wantErrors(t, "v.csv", source, "v.csv:3: … rejoin", "v.csv:4: … class", "v.csv:4: … mfs_bytes", "v.csv:5: … jitter_ms")

	source = "name,class,mfs,bag_ms,path\n"
	var wants []string
	for i := range 100 {
		source += fmt.Sprintf("f%d,RC,64,2,A>S>T>S>B\n", i)
		wants = append(wants, fmt.Sprintf("v.csv:%d: … loops", i+2))
	}
	wantErrors(t, "v.csv", source, append(wants[:20], "v.csv: there are more errors than these 20")...)
}

func TestOverheadCountsOnce(t *testing.T) {
	noOverhead := 0.0
	for _, c := range []struct {
		column, size string
		overrides    Overrides
		wantMicros   float64
	}{
		{"payload_bytes", "100", Overrides{}, 13.36},
		{"Lmax", "147", Overrides{}, 13.36},
		{"wire_bytes", "167", Overrides{}, 13.36},
		{"wire_bytes", "167", Overrides{Overhead: &noOverhead}, 13.36},
		{"mfs_bytes", "167", Overrides{Overhead: &noOverhead}, 13.36},
		{"payload_bytes", "5", Overrides{}, 6.72},
	} {
		n := mustParseWith(t, "v.csv", "name,class,"+c.column+",bag_ms,path\nf,RC,"+c.size+",1,A>B", c.overrides).Network
		if got := (n.Flows[0].MaxFrame + n.Overhead) / n.Ports[0].Rate * 1e6; math.Abs(got-c.wantMicros) > 1e-9 {
			t.Errorf("%s %s takes %v µs a link, want %v", c.column, c.size, got, c.wantMicros)
		}
	}
}

func TestControlCharactersAreSpeltOut(t *testing.T) {
	file := mustParse(t, "v\x1b.csv", "name,class,mfs,bag_ms,path\n\"=A1\x1b[2J\n\u202e\",RC,64,2,A\u009b>S>B\a")
	wantFlow(t, file.Network, 0, network.Flow{Name: `=A1\x1b[2J\n\u202e`, Class: network.RC, Count: 1, MinFrame: 512, MaxFrame: 512, BAG: 0.002, Deadline: 0.002, Line: 2},
		`A\u009b>S>B\a`)
	wantLines(t, file.Warnings, `v\x1b.csv:2: a flow's name holds control characters`, `A\u009b`, `B\a`)
	wantErrors(t, "v.csv", "name,class,mfs,bag_ms,path\n\x1b[2J,RC,x,2,A>B", `VL \x1b[2J: mfs "x"`)
}
