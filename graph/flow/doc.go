// Package flow turns a flow file, or a figure made of flows, into the points of a sweep.
//
// [Load] does all of it. [Open] stops before the points are made, which is enough to describe a file.
// Every fault is an [*Error] that names a file and line, or a flag. docs/flows.md gives the format.
package flow

// Limits on what a file may ask for.
const (
	maxFileBytes = 1 << 20
	maxValues    = 50_000 // keys and values in a file once its aliases are expanded, or items in a list
	maxDepth     = 32     // lists and maps within each other
	maxKeys      = 1000   // in one map
	maxCurves    = 256
	maxPoints    = 10_000 // of all curves together

	maxKeyBytes  = 256
	maxReadItems = 200_000   // in the lists that one file or flag gives to all curves, with ranges expanded
	maxListItems = 1_000_000 // of all points together, since each point holds its own copy
)
