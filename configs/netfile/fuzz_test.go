package netfile

import (
	"strings"
	"testing"

	"github.com/blstune/blstune/configs/netfile/internal/text"
)

// checkAnyInput holds for every file: it is refused in printable lines that
// name it, or it gives a valid network that survives being written as YAML.
func checkAnyInput(t *testing.T, name, source string) {
	file, err := Parse(name, []byte(source), Overrides{})
	var messages []string
	if err != nil {
		messages = strings.Split(err.Error(), "\n")
	} else {
		messages = file.Warnings
		wantSame(t, mustParse(t, "back.yaml", asYAML(t, file.Network)).Network, file.Network)
	}
	for _, message := range messages {
		if !strings.HasPrefix(message, name+":") || message != text.Printable(message) {
			t.Errorf("message %q", message)
		}
	}
}

func fuzzReader(f *testing.F, name string, seeds ...string) {
	for _, seed := range append(seeds, samples[name]) {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, source string) { checkAnyInput(t, name, source) })
}

func FuzzYAML(f *testing.F) {
	fuzzReader(f, "n.yaml", "version: 1\nend_systems: &e [A, '|a>b|']\nlinks: {from: A, to: '|a>b|', one_way: true}\n"+
		"flows: {<<: {mfs: 1B, bag: 0,5s}, class: [RC, BE], paths: 'A>|a>b|'}")
}

func FuzzTable(f *testing.F) {
	fuzzReader(f, "v.csv", "title\nid;name;payload;period;source;path\n;;B;us;;\n1;\"f\";5;1,5;A;A->S->B|A->S->C\n;;;;;A→D\n")
}

func FuzzWoPANets(f *testing.F) { fuzzReader(f, "n.xml") }

func FuzzThales(f *testing.F) { fuzzReader(f, "s.txt") }

// FuzzWorkbook varies one part at a time, since a change to the archive only fails its checksum.
func FuzzWorkbook(f *testing.F) {
	workbook := workbookOf(f, smallTable, nil)
	for _, part := range []string{tableSheet, "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/sharedStrings.xml", "xl/styles.xml", "_rels/.rels"} {
		f.Add(part, "")
		withPart(f, workbook, part, func(content string) string {
			f.Add(part, content)
			return content
		})
	}
	f.Fuzz(func(t *testing.T, part, content string) {
		checkAnyInput(t, "v.xlsx", withPart(t, workbook, part, func(string) string { return content }))
	})
}
