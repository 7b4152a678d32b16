package netfile

import (
	"fmt"
	"strings"
	"testing"
)

// tableOf returns a table with these rows of size and BAG, each multicast from A.
func tableOf(contracts ...string) string {
	table := "name,class,mfs_bytes,bag_ms,path\n"
	for i, contract := range contracts {
		table += fmt.Sprintf("f%d,RC,%s,A>S>B; A>S>C\n", i, contract)
	}
	return table
}

func TestARINCWarnings(t *testing.T) {
	warnings := func(contracts ...string) []string { return mustParse(t, "v.csv", tableOf(contracts...)).Warnings }
	wantLines(t, warnings("64,1", "64,2", "64,4", "64,8", "64,16", "64,32", "64,64", "1518,128"))
	wantLines(t, warnings("64,3", "64,0.5", "64,256"), `v.csv:2: flow "f0": BAG 3ms is not a power of two`, "v.csv:3: … 500us", "v.csv:4: … 256ms")
	wantLines(t, warnings("63,1", "1519,1"), "v.csv:2: … 63 B is outside", "v.csv:3: … 1519 B is outside")
	wantLines(t, warnings("1518,8", "1518,8", "1518,8"))
	wantLines(t, warnings("1518,8", "1518,8", "1518,8", "1518,8"), `v.csv:5: end system "A": … 532.16 µs`)
	wantLines(t, warnings(strings.Fields(strings.Repeat("64,3 ", 50))...), "v.csv:2:", "v.csv:3:", "v.csv:4:", "v.csv: a BAG … 47 more cases (50 in all)")
}

func TestARINCFrameIncludesHeadersInTheOverhead(t *testing.T) {
	warnings := func(payload string) []string {
		return mustParse(t, "n.xml", replaced(t, smallXML, `max-payload="100"`, `max-payload="`+payload+`"`)).Warnings
	}
	wantLines(t, warnings("1471"))
	wantLines(t, warnings("1472"), "n.xml:9: … 1519 B is outside")
}

func TestARINCAppliesOnlyToAFDX(t *testing.T) {
	late := replaced(t, smallYAML, "0.25ms", "0.6ms")
	wantLines(t, mustParse(t, "n.yaml", late).Warnings)
	wantLines(t, mustParse(t, "n.yaml", late+"afdx: true").Warnings, "n.yaml:19: … 40 B is outside", "n.yaml:19: … jitter 600us is over")
}

func TestRedundantNetworksEachCarryTheFlow(t *testing.T) {
	n := mustParse(t, "v.csv", "name,class,wire_bytes,bag_ms,path\nf,SCT,1000,1,A>SA>B\nf,SCT,1000,1,A>SB1>SB2>B").Network
	if got := n.Utilisation(n.Flows[0].Class); len(n.Flows) != 1 || len(n.Flows[0].Paths) != 2 || got != 0.08 {
		t.Errorf("flows %+v load a link by %v", n.Flows, got)
	}
}
