// Package scenario runs the paper's scenarios, or a user's variations of them:
// one class's load grows, under plain priority, a given setting and a tuned one.
package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"

	"go.yaml.in/yaml/v4"

	"github.com/blstune/blstune/analysis/network"
	"github.com/blstune/blstune/analysis/units"
	"github.com/blstune/blstune/cmd/internal/study"
	"github.com/blstune/blstune/configs"
	"github.com/blstune/blstune/configs/netfile"
)

const (
	formatVersion = "1"
	maxFileSize   = 1 << 20
)

// Scenario is a checked scenario file.
type Scenario struct {
	Name, Title string
	// Source is the file's name, and Text its content.
	Source string
	Text   []byte

	NetworkName string
	Network     *netfile.File
	Grow        network.Class
	// Loads holds SCT's and RC's. Only the class that grows may have several.
	Loads      [2][]study.Load
	Shaper     network.Shaper
	statements []statement
}

// value is a YAML scalar that remembers its line, which is 0 if it is absent.
type value struct {
	text string
	line int
}

func (v *value) UnmarshalYAML(node *yaml.Node) error {
	v.line = node.Line
	return node.Decode(&v.text)
}

type document struct {
	Version, Name, Title, Network, Grow, SCT, RC value
	BLS                                          setting
	Statements                                   []entry
}

type setting struct{ BW, LM, LR value }

type entry struct{ Text, Measure, Of, At, Published value }

// Builtin returns the paper's four scenarios.
func Builtin(overrides netfile.Overrides) (scenarios []*Scenario, err error) {
	for i := 1; i <= 4; i++ {
		s, err := builtin(i, overrides)
		if err != nil {
			return nil, err
		}
		scenarios = append(scenarios, s)
	}
	return scenarios, nil
}

func builtin(number int, overrides netfile.Overrides) (*Scenario, error) {
	name := fmt.Sprintf("scenario%d.yaml", number)
	text, err := configs.Files.ReadFile(name)
	if err != nil {
		return nil, err
	}
	return parse(name, text, overrides)
}

// PaperSetting returns the setting of the paper's scenarios 3 and 4, to compare others with.
func PaperSetting() (*network.Shaper, error) {
	s, err := builtin(3, netfile.Overrides{})
	if err != nil {
		return nil, err
	}
	return &s.Shaper, nil
}

// Read loads a scenario file and its network, whose path is relative to the file.
func Read(path string, overrides netfile.Overrides) (*Scenario, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	text, err := io.ReadAll(io.LimitReader(file, maxFileSize+1))
	if err := errors.Join(err, file.Close()); err != nil {
		return nil, err
	}
	if len(text) > maxFileSize {
		return nil, fmt.Errorf("%s: a scenario may have at most 1 MiB; is this a network, not a scenario?", path)
	}
	return parse(path, text, overrides)
}

// reader gathers the faults of one file.
type reader struct {
	source string
	faults []error
}

// check records err, if any, against the value of a key.
func (r *reader) check(key string, v value, err error) {
	if err != nil {
		r.faults = append(r.faults, fmt.Errorf("%s:%d: %s: %w", r.source, max(1, v.line), key, err))
	}
}

// has records a fault if a required key is absent.
func (r *reader) has(key string, v value) bool {
	if v.text == "" {
		r.check(key, v, errors.New("it is missing; blstune reproduce saves scenarios to start from"))
	}
	return v.text != ""
}

func (r *reader) decode(text []byte) (doc document) {
	// A later version may have keys that this one would call unknown.
	var head struct{ Version value }
	if yaml.Load(text, &head) == nil && r.has("version", head.Version) && head.Version.text != formatVersion {
		r.check("version", head.Version, fmt.Errorf("this blstune reads version %s, not %q; upgrade it", formatVersion, head.Version.text))
		return doc
	}
	err := yaml.Load(text, &doc, yaml.WithKnownFields())
	faults := []*yaml.LoadError{{Message: fmt.Sprint(err)}}
	if several, ok := errors.AsType[*yaml.LoadErrors](err); ok {
		faults = several.Errors
	} else if one, ok := errors.AsType[*yaml.LoadError](err); ok {
		faults[0] = one
	}
	for i := 0; err != nil && i < len(faults); i++ {
		cause, _, _ := strings.Cut(faults[i].Message, " in type ")
		r.check("not a scenario", value{line: faults[i].Mark.Line}, fmt.Errorf("%s; docs/reproduction.md lists the keys", cause))
	}
	return doc
}

func parse(source string, text []byte, overrides netfile.Overrides) (*Scenario, error) {
	r := &reader{source: source}
	doc := r.decode(text)
	if len(r.faults) > 0 {
		return nil, errors.Join(r.faults...)
	}
	s := &Scenario{Name: doc.Name.text, Title: doc.Title.text, Source: source, Text: text, NetworkName: doc.Network.text}
	notInName := func(c rune) bool { return !strings.ContainsRune("abcdefghijklmnopqrstuvwxyz0123456789-", c) }
	if r.has("name", doc.Name) && (strings.ContainsFunc(s.Name, notInName) || s.Name == capacityTable || s.Name == statementTable) {
		r.check("name", doc.Name, fmt.Errorf("%q cannot name its files; use a name of your own, of a to z, digits and -", s.Name))
	}
	if r.has("grow", doc.Grow) {
		var err error
		s.Grow, err = study.ParseGrowingClass(doc.Grow.text)
		r.check("grow", doc.Grow, err)
	}
	r.readShaper(s, doc.BLS)
	r.readNetwork(s, doc, overrides)
	for _, e := range doc.Statements {
		s.statements = append(s.statements, r.readStatement(s, e))
	}
	return s, errors.Join(r.faults...)
}

func (r *reader) readShaper(s *Scenario, bls setting) {
	faults := len(r.faults)
	bls.LR.text = cmp.Or(bls.LR.text, "0")
	for i, v := range []value{bls.BW, bls.LM, bls.LR} {
		if key := []string{"bw", "lm", "lr"}[i]; r.has("bls: "+key, v) {
			r.check(key, v, study.SetShaperOption(&s.Shaper, key, v.text))
		}
	}
	if len(r.faults) == faults {
		r.check("bls", bls.BW, s.Shaper.Validate())
	}
}

func (r *reader) readNetwork(s *Scenario, doc document, overrides netfile.Overrides) {
	if !r.has("network", doc.Network) {
		return
	}
	path := s.NetworkName
	if path != "a380" && !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(s.Source), path)
	}
	var err error
	if s.Network, err = netfile.Load(path, overrides); err == nil {
		err = study.CheckShapeable(s.Network.Network)
	}
	if r.check("network", doc.Network, err); err != nil {
		s.Network = nil
		return
	}
	for class, v := range []value{doc.SCT, doc.RC} {
		key := strings.ToLower(network.Class(class).String())
		s.Loads[class] = []study.Load{""}
		if v.text == "" {
			continue
		}
		loads, err := study.ParseLoads(v.text)
		if err == nil && len(loads) > 1 && network.Class(class) != s.Grow {
			err = errors.New("only the class that grows may have a range; give one load")
		}
		for i := 0; err == nil && i < len(loads); i++ {
			_, err = study.WithClassLoad(s.Network.Network, network.Class(class), loads[i])
		}
		if r.check(key, v, err); err == nil {
			s.Loads[class] = loads
		}
	}
}

func (r *reader) readStatement(s *Scenario, e entry) statement {
	st := statement{text: cmp.Or(e.Text.text, e.Measure.text), mode: study.Fixed, published: math.NaN()}
	var err error
	st.measure, err = findMeasure(e.Measure.text)
	r.check("measure", value{line: max(e.Measure.line, e.Text.line)}, err)
	switch e.Of.text {
	case "legacy":
		st.mode = study.Plain
	case "", "bls":
	default:
		r.check("of", e.Of, fmt.Errorf("%q is unknown; write legacy or bls", e.Of.text))
	}
	if e.At.text != "" {
		if st.at, err = study.ParseLoad(e.At.text); err == nil && s.Network != nil {
			_, err = study.WithClassLoad(s.Network.Network, s.Grow, st.at)
		}
		r.check("at", e.At, err)
	}
	if e.Published.text != "" {
		st.published, err = units.ParseNumber(e.Published.text)
		r.check("published", e.Published, err)
	}
	return st
}
