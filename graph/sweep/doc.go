// Package sweep runs Monte Carlo experiments: it streams trials through the graph of each [Point] on
// all cores until a [Stop] rule is met, and gives a [Row] of estimates with 95% intervals for each.
//
// Every number but the seconds is the same for any number of workers, for a point alone or among
// others, and across an interruption.
package sweep
