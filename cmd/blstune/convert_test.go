package main

import (
	"reflect"
	"strings"
	"testing"

	"github.com/blstune/blstune/analysis"
	"github.com/blstune/blstune/analysis/network"
	"github.com/blstune/blstune/cmd/internal/testenv"
	"github.com/blstune/blstune/configs/netfile"
)

func TestConvertKeepsTheBoundsOfPublicNetworks(t *testing.T) {
	for _, c := range []struct {
		file                       string
		nodes, ports, flows, paths int
	}{
		{"wopanets/AFDX.xml", 66, 136, 265, 1002},
		{"wopanets/EE.xml", 2, 2, 1, 1},
		{"thales/TSN_Streams.txt", 20, 46, 241, 241},
	} {
		path := testenv.SharedData(t, c.file)
		var converted, stderr strings.Builder
		if status := run(t.Context(), []string{"convert", path}, &converted, &stderr); status != exitDone {
			t.Fatalf("exit status %d: %s", status, &stderr)
		}
		boundsOf := func(file *netfile.File, err error) (*network.Network, *analysis.Bounds) {
			if err != nil {
				t.Fatal(err)
			}
			bounds, err := analysis.Analyze(file.Network, analysis.Options{})
			if err != nil {
				t.Fatal(err)
			}
			return file.Network, bounds
		}
		n, want := boundsOf(netfile.Load(path, netfile.Overrides{}))
		if len(n.Nodes) != c.nodes || len(n.Ports) != c.ports || len(n.Flows) != c.flows || len(want.Paths) != c.paths {
			t.Errorf("%s has %d nodes, %d ports, %d flows and %d paths", c.file, len(n.Nodes), len(n.Ports), len(n.Flows), len(want.Paths))
		}
		if _, got := boundsOf(netfile.Parse("n.yaml", []byte(converted.String()), netfile.Overrides{})); !reflect.DeepEqual(got, want) {
			t.Errorf("%s has other bounds as YAML", c.file)
		}
	}
}

func BenchmarkReadAFDX(b *testing.B) {
	path := testenv.SharedData(b, "wopanets/AFDX.xml")
	for b.Loop() {
		if _, err := netfile.Load(path, netfile.Overrides{}); err != nil {
			b.Fatal(err)
		}
	}
}
