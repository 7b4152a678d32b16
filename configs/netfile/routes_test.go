package netfile

import "testing"

const (
	pathHeader = "VL;class;Lmax;BAG (ms);path\n"
	endsHeader = "VL;class;Lmax;BAG (ms);Tx ES;Rx ES;Route\n"
)

func TestEveryLayoutOfAMulticastIsOneNetwork(t *testing.T) {
	want := mustParse(t, "v.csv", pathHeader+"f;RC;64;2;A>S>T>B\nf;RC;64;2;A>S>T>C\ng;RC;64;2;D>S>A").Network
	for name, c := range map[string]struct {
		source   string
		warnings []string
	}{
		"list at the end":  {source: pathHeader + "f;RC;64;2;A>S>T>B, C\ng;RC;64;2;D>S>A"},
		"wrapped path":     {source: pathHeader + "f;RC;64;2;\"A -> S ->\nT\n-> B\nC\"\ng;RC;64;2;D>S>A"},
		"list on each row": {source: endsHeader + "f;RC;64;2;A;B, C;A>S>T>B\nf;RC;64;2;A;B, C;A>S>T>C\ng;RC;64;2;D;A;D>S>A"},
		"switches only": {endsHeader + "f;RC;64;2;A;B, C;S > T\ng;RC;64;2;D;A;S",
			[]string{`v.csv:2: Route "S > T" names neither end … switches only`}},
		"merged cells": {source: "VL;class;Lmax;BAG (ms);Émetteur;Destinataire(s);Via\nf;RC;64;2;A;B;S>T\n;;;;;C;S>T\ng;RC;64;2;D;A;S"},
	} {
		t.Run(name, func(t *testing.T) {
			file := mustParse(t, "v.csv", c.source)
			wantSame(t, file.Network, want)
			wantLines(t, file.Warnings, c.warnings...)
		})
	}
}

func TestDoubtfulRoutesAreRefused(t *testing.T) {
	for _, c := range [][2]string{
		{pathHeader + "f;RC;64;2;A>S>B/C", `v.csv:2: "B/C" may be one node or several`},
		{pathHeader + "f;RC;64;2;A>S>B and C", `v.csv:2: "B and C" may be one node or several`},
		{pathHeader + "f;RC;64;2;A>S>B (left, C", `v.csv:2: "B (left" may be one node or several`},
		{pathHeader + "f;RC;64;2;A, D>S>B", "v.csv:2: a path needs a source and a destination"},
		{pathHeader + "f;RC;64;2;A>S>B, D>S>C", `v.csv:2: … start at both "A" and "D"`},
		{endsHeader + "f;RC;64;2;A;B, C;A>S>B\ng;RC;64;2;A;C;A>S>C", `v.csv:2: Rx ES lists "C", but no path of this VL leads there`},
		{endsHeader + "f;RC;64;2;A;B;A>S>B, C", `v.csv:2: VL f: Rx ES is "B" but the path has "C"`},
		{endsHeader + "f;RC;64;2;A;B;A>S>T", `v.csv:2: VL f: Rx ES is "B" but the path has "T"`},
		{endsHeader + "f;RC;64;2;A;B;A>S>B\ng;RC;64;2;A;B;C>S>D", `v.csv:3: VL g: Tx ES is "A" but the path has "C"`},
		{endsHeader + "f;RC;64;2;A;B;S, T", `v.csv:2: VL f: "S, T" is a list`},
		{endsHeader + "f;RC;64;2;A;B;S/T", `v.csv:2: "S/T" may be one node or several`},
		{endsHeader + "f;RC;64;2;A;B;A S B", "v.csv:2: VL f: path … write it like A>SW1>B"},
		{endsHeader + "f;RC;64;2;A;B;S\n;;;;;C;", `v.csv:3: path "" does not lead`},
		{endsHeader + "f;RC;64;2;A;B;S\ng;RC;64;2;;-;T>U", "v.csv:3: VL g: a route of switches needs both Tx ES and Rx ES"},
		{"g;RC;64;2;A;B;S\n" + endsHeader + "f;RC;64;2;A;B;S", "v.csv:1: this flow stands above the header"},
	} {
		wantErrors(t, "v.csv", c[0], c[1])
	}
}

func TestDoubtsAboutATableAreWarnedOf(t *testing.T) {
	for source, wants := range map[string][]string{
		pathHeader + "f;RC;64;2;S1>S2":                                   {"v.csv:1: the table has no switch"},
		pathHeader + "f;RC;64;2;A>SW1>B\ng;RC;64;2;C>SW-1>D":             {`v.csv:3: "SW1" and "SW-1" are taken to be two nodes`},
		pathHeader + "f;RC;64;2;A>S>Écran\ng;RC;64;2;A>S>Ecran":          {`v.csv:3: "Écran" and "Ecran" are taken to be two nodes`},
		pathHeader + "f;RC;64;2;A>S>T>B\ng;RC;64;2;A>S-T>B":              {`v.csv:3: "S-T" is taken to be one node`},
		pathHeader + "f;RC;64;2;E1-11>S>I/O\ng;RC;64;2;I/O>S>E11-1":      nil,
		"VL;Criticality;Lmax;BAG (ms);path\nf;DAL A;64;2;A>S>B":          {`not read: "Criticality"`, "no class column"},
		"VL;class;Lmax;BAG (ms);Latency;path\nf;RC;64;2;1;A>S>B":         {"not read", `each deadline is the flow's BAG; if "Latency"`},
		"VL;class;Lmax;BAG (ms);Items;path\nf;RC;64;2;1;A>S>B":           {"not read"},
		"VL;class;Lmax;BAG (ms);Max jitter (us);path\nf;RC;64;2;1;A>S>B": {`"Max jitter (us)" is read as how late the source`},
	} {
		wantLines(t, mustParse(t, "v.csv", source).Warnings, wants...)
	}
}
