//go:build !unix

package pgtest

import "os/exec"

// On Windows, PostgreSQL gives up an administrator's rights by itself.

func handOver(string) error { return nil }

func dropRoot(*exec.Cmd) error { return nil }
