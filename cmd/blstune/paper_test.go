package main

import (
	"bytes"
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/blstune/blstune/cmd/internal/testenv"
)

// mustRun runs a command line in this process, and returns its standard output.
func mustRun(t testing.TB, args ...string) string {
	t.Helper()
	var stdout, stderr bytes.Buffer
	if status := run(t.Context(), args, &stdout, &stderr); status != exitDone {
		t.Fatalf("%v: exit status %d\n%s", args, status, &stderr)
	}
	return stdout.String()
}

func mustRead(t testing.TB, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

// searchesRepeat says that a search takes the very steps that are on record.
// Other processors fuse multiplications and additions, which changes last digits.
const searchesRepeat = runtime.GOARCH == "amd64"

func TestTheCommittedReproductionIsCurrent(t *testing.T) {
	t.Parallel()
	fresh := t.TempDir()
	mustRun(t, "reproduce", "--out", fresh)

	statements, err := csv.NewReader(strings.NewReader(mustRead(t, fresh, "statements.csv"))).ReadAll()
	if err != nil || len(statements) < 20 {
		t.Fatalf("%d statements: %v", len(statements), err)
	}
	for _, row := range statements[1:] {
		if difference, err := strconv.ParseFloat(row[6], 64); row[4] != "" && (err != nil || math.Abs(difference) > 10) {
			t.Errorf("not within 10%% of the paper: %v", row)
		}
	}

	for _, pattern := range []string{"*.csv", "*.svg", "*.md"} {
		paths, err := filepath.Glob(filepath.Join(fresh, pattern))
		if err != nil || len(paths) == 0 {
			t.Fatalf("no %s: %v", pattern, err)
		}
		for _, path := range paths {
			name := filepath.Base(path)
			if (searchesRepeat || name == "statements.csv") && mustRead(t, path) != mustRead(t, "../../results/paper", name) {
				t.Errorf("results/paper/%s is stale; run make paper", name)
			}
		}
	}
}

func TestTuningARealNetwork(t *testing.T) {
	t.Parallel()
	args := []string{"tune", testenv.SharedData(t, "wopanets/AFDX.xml"), "--assign", "A*-Service-R*=SCT"}
	if out := mustRun(t, args...); !strings.Contains(out, "the BLS lowers the worst RC bound") {
		t.Errorf("no gain:\n%s", out)
	}
	if out := mustRun(t, append(args, "--isolate", "--per-port")...); !strings.Contains(out, "a setting per port lowers") {
		t.Errorf("no gain per port:\n%s", out)
	}
}
