// Package results holds what blstune saves: results as JSON, and tables.
// Figures and reports read these alone, so redrawing never repeats a search.
package results
