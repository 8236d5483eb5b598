// Package release has only tests. They hold the module as a whole to what it promises: its layout,
// its recorded interface, its limits, its installation and the commands in its manual.
package release

// This adds to testdata/api, and refuses to take anything out of it.
//go:generate go test -run TestRecord -update
