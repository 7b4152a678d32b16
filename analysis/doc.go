// Package analysis bounds the delays of a network by network calculus, and
// checks its rate and deadline constraints.
//
// Analyze answers for one setting, in detail. Prepare gives an Evaluator, which
// scores many settings quickly.
package analysis
