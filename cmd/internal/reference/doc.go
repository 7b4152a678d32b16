// Package reference holds only tests: they compare blstune with other tools'
// results on public networks.
package reference
