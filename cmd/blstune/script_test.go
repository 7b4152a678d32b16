package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"math"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"blstune": main}) }

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata/script",
		RequireExplicitExec: true,
		Cmds:                map[string]func(*testscript.TestScript, bool, []string){"status": scriptStatus, "json": scriptJSON},
	})
}

// scriptStatus is "status N blstune ARGS...": it runs a program that must exit with N.
func scriptStatus(ts *testscript.TestScript, _ bool, args []string) {
	got := 0
	if err := ts.Exec(args[1], args[2:]...); err != nil {
		exit, ok := errors.AsType[*exec.ExitError](err)
		if !ok {
			ts.Fatalf("%v", err)
		}
		got = exit.ExitCode()
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

// scriptJSON is "json FILE KEY.KEY.INDEX OP VALUE", where FILE may be stdout.
// OP is == (on the JSON text), <=, >=, or ~ (within 0.1%).
func scriptJSON(ts *testscript.TestScript, negated bool, args []string) {
	var value any
	ts.Check(json.Unmarshal([]byte(ts.ReadFile(args[0])), &value))
	for key := range strings.SplitSeq(args[1], ".") {
		found := false
		switch parent := value.(type) {
		case map[string]any:
			value, found = parent[key]
		case []any:
			if key == "length" {
				value, found = float64(len(parent)), true
			} else if i, err := strconv.Atoi(key); err == nil && i < len(parent) {
				value, found = parent[i], true
			}
		}
		if !found {
			ts.Fatalf("%s has no %q in %s", args[0], key, args[1])
		}
	}
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	ts.Check(encoder.Encode(value))

	holds := strings.Trim(text.String(), "\"\n") == args[3]
	if args[2] != "==" {
		want, err := strconv.ParseFloat(args[3], 64)
		ts.Check(err)
		got, isNumber := value.(float64)
		holds = isNumber && map[string]bool{"<=": got <= want, ">=": got >= want, "~": math.Abs(got-want) <= 1e-3*math.Abs(want)}[args[2]]
	}
	if holds == negated {
		ts.Fatalf("%s is %s, against %s %s", args[1], strings.TrimSpace(text.String()), args[2], args[3])
	}
}
