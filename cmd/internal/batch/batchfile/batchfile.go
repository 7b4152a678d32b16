// Package batchfile reads the YAML file that lists a batch's experiments, and
// the networks that it names. docs/batch.md describes the format.
package batchfile

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"

	"go.yaml.in/yaml/v4"

	"github.com/blstune/blstune/analysis/network"
	"github.com/blstune/blstune/cmd/internal/batch"
	"github.com/blstune/blstune/cmd/internal/study"
	"github.com/blstune/blstune/results"
)

const (
	// version is the newest format that Load knows.
	version     = 1
	maxFileSize = 1 << 20
	// maxPoints limits a whole batch, whose tables are drawn in memory.
	maxPoints = 1_000_000
)

// File is a batch file in which no mistake was found.
type File struct {
	Experiments []batch.Experiment
	// Inputs are the batch file and then each network file, once.
	Inputs []results.Input
	// Warnings are those of the networks.
	Warnings []string
}

// Load reads a batch file. Its error lists the mistakes, each with its line.
func Load(path string) (*File, error) {
	data, err := readFile(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	r := &reader{walker: walker{path: path}, networks: map[string]*network.Network{}}
	r.file.Inputs = []results.Input{{Name: path, SHA256: fmt.Sprintf("%x", sha256.Sum256(data))}}
	if root := r.parse(data); root != nil && r.knowsVersion(root) {
		top := r.mapping(root, "a batch file", "version", "experiments")
		r.require(root, top, "experiments", "list at least one")
		for _, experiment := range r.list(top["experiments"]) {
			if !r.stopped {
				r.experiment(experiment)
			}
		}
	}
	if err := r.err(); err != nil {
		return nil, err
	}
	return &r.file, nil
}

type reader struct {
	walker
	file File
	// networks holds what was loaded, by file and overrides.
	networks map[string]*network.Network
	names    []string
	points   int
}

func readFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	var data []byte
	if err == nil {
		data, err = io.ReadAll(io.LimitReader(file, maxFileSize+1))
		_ = file.Close() // it was only read
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("%w; give a batch file, such as the one that blstune batch --example prints", pathErr.Err)
	}
	if len(data) > maxFileSize {
		return nil, fmt.Errorf("the file is larger than %d MiB, which is the limit; write long lists as ranges", maxFileSize>>20)
	}
	return data, err
}

// parse returns the file's one document, or nil after a mistake.
func (r *reader) parse(data []byte) *yaml.Node {
	var document, second yaml.Node
	loader, err := yaml.NewLoader(bytes.NewReader(data))
	if err == nil {
		err = loader.Load(&document)
	}
	if err == nil {
		err = loader.Load(&second)
	}
	syntax, isSyntax := errors.AsType[*yaml.LoadError](err)
	switch {
	case isSyntax:
		line := syntax.Mark.Line
		if line == 0 {
			line = 1 + bytes.Count(data[:min(syntax.Mark.Index, len(data))], []byte("\n"))
		}
		r.faultAt(line, "this is not valid YAML: %s; check the indentation, brackets and quotes here and just above", syntax.Message)
	case err == nil:
		r.faultAt(second.Line, "a second document starts here; list every experiment in the first")
	case !errors.Is(err, io.EOF):
		r.faultAt(1, "this is not valid YAML: %v", err)
	case len(document.Content) == 0 || document.Content[0].Kind != yaml.MappingNode:
		r.faultAt(1, "this is not a batch file; blstune batch --example prints one to start from")
	default:
		return document.Content[0]
	}
	return nil
}

// knowsVersion comes before all else, since a newer file's keys would be unknown.
func (r *reader) knowsVersion(root *yaml.Node) bool {
	for pair := range slices.Chunk(root.Content, 2) {
		if !strings.EqualFold(pair[0].Value, "version") {
			continue
		}
		found, ok := value(&r.walker, pair[1], study.ParseWhole)
		switch {
		case found > version:
			r.fault(pair[1], "the file has version %d, and this blstune reads up to %d; upgrade blstune", found, version)
		case ok && found < 1:
			r.fault(pair[1], "there is no version %d; write version: %d", found, version)
		}
		return ok && found >= 1 && found <= version
	}
	r.fault(root, "the file states no version; add version: %d", version)
	return true
}
