package netfile

import (
	"strings"
	"testing"

	"github.com/blstune/blstune/analysis/network"
)

const smallXML = `<?xml version="1.0" encoding="UTF-8"?>
<elements>
  <network name="demo" overhead="67" technology="AFDX" transmission-capacity="100000000"/>
  <station name="A &amp; é"/>
  <station name="B" transmission-capacity="10Mbps"/>
  <switch name="S #1" tech-latency="2.5" switching-technique="STORE_AND_FORWARD"/>
  <link name="up" from="A &amp; é" to="S #1" transmission-capacity="1Gbps"/>
  <link name="down" from="S #1" to="B"/>
  <flow name="there" source="A &amp; é" max-payload="100" min-payload="5" period="2" jitter="0.25" deadline="1.5" priority="High">
    <target name="B">
      <path node="S #1"/>
      <path node="B"/>
    </target>
  </flow>
  <flow name="back" source="B" max-payload="16" period="4" priority="Low">
    <target name="A &amp; é"/>
  </flow>
</elements>
`

func TestWoPANets(t *testing.T) {
	file := mustParse(t, "n.xml", smallXML)
	n := file.Network
	wantLines(t, file.Warnings)
	wantFlow(t, n, 0, network.Flow{Name: "there", Count: 1, MinFrame: 136, MaxFrame: 800, BAG: 0.002, Jitter: 0.00025, Deadline: 0.0015, Line: 9},
		"A & é>S #1>B")
	wantFlow(t, n, 1, network.Flow{Name: "back", Class: network.RC, Count: 1, MinFrame: 136, MaxFrame: 136, BAG: 0.004, Deadline: 0.004, Line: 15},
		"B>S #1>A & é")
	up, down := n.Ports[portNamed(t, n, "S #1>A & é")], n.Ports[portNamed(t, n, "B>S #1")]
	if n.Name != "demo" || !n.AFDX || n.Overhead != 67*8 || len(n.Ports) != 4 || up.Rate != 1e9 || down.Rate != 1e7 || n.Nodes[up.From].Latency != 2.5e-6 {
		t.Errorf("settings are %+v", n)
	}
}

func TestWoPANetsAsTyped(t *testing.T) {
	want := mustParse(t, "n.xml", smallXML).Network
	const station = `  <station name="B" transmission-capacity="10Mbps"/>` + "\n"
	for _, pairs := range [][]string{
		{`"`, `'`},
		{"0.25", "0,25", "2.5", "2,5"},
		{`period="2"`, `period = " 2000 µs "`, `"2.5"`, `"2500ns"`},
		{"flow", "FLOW", "period", "Period", "High", "HIGH"},
		{"é", "&#233;"},
		{station, "", "</elements>", station + "</elements>"},
		{"<elements>", "<!DOCTYPE elements>\n<!-- <flow> -->\n<elements xmlns:xsi=\"x\">"},
		{`<path node="S #1"/>`, `<path node="A &amp; é"/><path node="S #1"></path>`},
	} {
		t.Run(pairs[1], func(t *testing.T) {
			wantSame(t, mustParse(t, "n", strings.NewReplacer(pairs...).Replace(smallXML)).Network, want)
		})
	}
}

func TestWoPANetsWarnings(t *testing.T) {
	source := strings.NewReplacer("STORE_AND_FORWARD", "CUT_THROUGH", "jitter", "jiter", `<station name="B"`, `<station name="B" service-policy="FIRST_IN_FIRST_OUT"`,
		`<link name="up"`, `<switch name="T" switching-technique="CUT_THROUGH"/><link name="up"`, `to="B"`, `to="B" transmission-capacity="20Mbps"`).Replace(smallXML)
	wantLines(t, mustParse(t, "n.xml", source).Warnings,
		"n.xml:5: … serving High before Low", "n.xml:6: … store-and-forward", "n.xml:8: … links' rates are used", `n.xml:9: attribute "jiter"`)
}

func TestWoPANetsFaults(t *testing.T) {
	checkEdits(t, "n.xml", smallXML, []edit{
		{"<elements>", "<results>", "n.xml:2: this file holds WoPANets results"},
		{"<elements>", "<html>", "n.xml:2: the root is <html>"},
		{`<network name="demo" overhead="67" technology="AFDX" transmission-capacity="100000000"/>`, "", "n.xml: the file has no <network>"},
		{`"10Mbps"`, `"fast"`, `n.xml:5: station "B": transmission-capacity "fast" is not a number`},
		{`<link name="down"`, `<lnk name="down"`, "n.xml:8: unknown element <lnk>"},
		{`to="B"/>`, `to="B"/><link from="B" to="S #1"/>`, "n.xml:8: … already linked; a link is full duplex"},
		{`max-payload="100"`, `lb-burst="100B"`, "n.xml:9: lb-burst marks the Saihu and xTFA dialect"},
		{`period="2"`, ``, `n.xml:9: flow "there" has no period`},
		{`period="2"`, `period="2,000"`, `n.xml:9: flow "there": period "2,000" is ambiguous`},
		{`period="2"`, `period=2`, `n.xml:9: in <flow>, "period" is not name="value"`},
		{`period="2"`, `period="2" period="4"`, "n.xml:9: <flow> has period twice"},
		{`min-payload="5"`, `min-payload="500"`, `n.xml:9: flow "there": smallest frame 500 B`},
		{"High", "Medium", `n.xml:9: flow "there": priority "Medium" is unknown`},
		{`<path node="S #1"/>`, ``, `n.xml:10: no link leads from "A & é" to "B"`},
		{`<path node="B"/>`, ``, `n.xml:10: the path to target "B" ends at "S #1"`},
		{`<path node="S #1"/>`, `<path node="S2"/>`, `n.xml:11: unknown node "S2"`},
		{`</target>`, ``, "n.xml:14: </flow> comes while <target> is open"},
		{`name="back"`, `name="there"`, `n.xml:15: flow "there" is already defined on line 9`},
		{`<target name="A &amp; é"/>`, ``, `n.xml:15: flow "back": it has no destination`},
		{`<target name="A &amp; é"/>`, `<path node="B"/>`, "n.xml:16: <path> stands inside <flow>"},
		{"</elements>\n", "", "n.xml:18: the file ends inside <elements>"},
		{"</elements>\n", "</elements>\nstray\n", `n.xml:19: text "stray"`},
	})
}

func TestWoPANetsLinksAreFullDuplex(t *testing.T) {
	n := mustParse(t, "n.xml", `<elements><network transmission-capacity="100Mbps"/>
<station name="A"/><station name="B"/><switch name="S"/><link from="A" to="S"/><link from="S" to="B"/>
<flow name="there" source="A" max-payload="1000" period="1"><target name="B"/></flow>
<flow name="back" source="B" max-payload="1000" period="1"><target name="A"/></flow></elements>`).Network
	want := network.Flow{Name: "back", Class: network.RC, Count: 1, MinFrame: 136, MaxFrame: 8000, BAG: 0.001, Deadline: 0.001, Line: 4}
	wantFlow(t, n, 1, want, "B>S>A")
	if load := n.Utilisation(network.RC); len(n.Ports) != 4 || load != 0.08 {
		t.Errorf("%d ports, the busiest loaded by %v", len(n.Ports), load)
	}
}
