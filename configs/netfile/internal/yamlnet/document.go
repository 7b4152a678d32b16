// Package yamlnet reads and writes blstune's own network format.
package yamlnet

import (
	"errors"
	"io"
	"strings"

	"go.yaml.in/yaml/v4"
	"go.yaml.in/yaml/v4/plugin/loaderlimits"
	"go.yaml.in/yaml/v4/plugin/tabindent"

	"github.com/blstune/blstune/configs/netfile/internal/build"
)

// maxValues bounds a document with its aliases and ranges written out.
const maxValues = 4_000_000

// noBreakSpace comes with text pasted from a page, and is read as a space.
const noBreakSpace = "\u00a0"

// load parses the one document of a file into a tree that is safe to walk.
// It returns nil after a fault.
func load(b *build.Builder, source string) *yaml.Node {
	// The tree takes fifty times the memory of the text, so the text is measured first.
	if flows, paths := countListed(source); !b.Within(0, estimateValues(source), maxValues, "values") ||
		!b.Within(0, flows, build.MaxFlows, "flows") || !b.Within(0, paths, build.MaxPaths, "paths") {
		return nil
	}
	source = strings.ReplaceAll(source, noBreakSpace, " ")
	loader, err := yaml.NewLoader(strings.NewReader(source),
		yaml.WithPlugin(loaderlimits.New(loaderlimits.DepthValue(build.MaxDepth)), tabindent.New()))
	var document, next yaml.Node
	if err == nil {
		err = loader.Load(&document)
	}
	if errors.Is(err, io.EOF) || err == nil && len(document.Content) == 0 {
		b.Fatalf(0, "the file holds only comments; `blstune init` writes a network to start from")
		return nil
	}
	for err == nil {
		if err = loader.Load(&next); err == nil && len(next.Content) > 0 && !isNull(next.Content[0]) {
			b.Fatalf(next.Line, "a second document starts here; keep one network a file")
			return nil
		}
	}
	if !errors.Is(err, io.EOF) {
		reportSyntax(b, source, err)
		return nil
	}
	root := document.Content[0]
	if expandedSize(root, map[*yaml.Node]int{}) > maxValues {
		b.Fatalf(0, "with its aliases written out the file has more than %d values, which is the limit; use fewer aliases", maxValues)
		return nil
	}
	return root
}

// estimateValues counts the marks that bring a value. A colon brings its key too.
func estimateValues(source string) int {
	count := 2 * strings.Count(source, ":")
	for _, mark := range []string{",", "[", "- ", "-\n", "-\t", "? ", "?\n"} {
		count += strings.Count(source, mark)
	}
	return count
}

// countListed counts the flows and the paths that are listed one a line.
func countListed(source string) (flows, paths int) {
	_, list, _ := strings.Cut(source, "\nflows:")
	flowIndent := -1
	for line := range strings.Lines(list) {
		item := strings.TrimLeft(line, " \t")
		indent := len(line) - len(item)
		switch isItem := strings.HasPrefix(item, "- "); {
		case isItem && (flowIndent < 0 || indent == flowIndent):
			flows, flowIndent = flows+1, indent
		case isItem && strings.Contains(item, ">"):
			paths++
		case indent == 0 && item[0] != '#' && item[0] != '\n': // the next key
			return flows, paths
		}
	}
	return flows, paths
}

func reportSyntax(b *build.Builder, source string, err error) {
	var fault *yaml.LoadError
	if !errors.As(err, &fault) {
		b.Fatalf(0, "this is not valid YAML: %v", err)
		return
	}
	line, remedy := fault.Mark.Line, "check the indentation, brackets and quotes here and just above"
	if line == 0 {
		line = 1 + strings.Count(source[:min(fault.Mark.Index, len(source))], "\n")
	}
	if strings.Contains(source, "\n\t") {
		remedy = "indent with spaces or tabs but not both, and " + remedy
	}
	b.Fatalf(line, "this is not valid YAML: %s; %s", fault.Message, remedy)
}

// expandedSize counts the values of a tree, each alias as what it stands for
// and a long text as several. An alias within its own anchor is past the limit.
func expandedSize(n *yaml.Node, anchors map[*yaml.Node]int) int {
	if n.Kind == yaml.AliasNode {
		if size, complete := anchors[n.Alias]; complete {
			return size
		}
		return maxValues + 1
	}
	size := 1 + len(n.Value)/64
	for _, child := range n.Content {
		size = min(size+expandedSize(child, anchors), maxValues+1)
	}
	if n.Anchor != "" {
		anchors[n] = size
	}
	return size
}

func isNull(n *yaml.Node) bool {
	return n.Kind == yaml.ScalarNode && n.Value == "" && n.Style == 0
}
