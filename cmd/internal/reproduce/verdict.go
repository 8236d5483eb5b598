package main

import (
	"fmt"
	"math"
	"slices"
)

// rules is printed above the table, and the functions below carry it out.
const rules = `Each line under "Ours" is a measurement with its 95% interval. It passes (✓) if the whole interval lies in the accepted
range, fails (✗) if none of it does, and is otherwise open (?). A line with no mark is only for information. An interval covers
the randomness of the trials, and not the small error of interpolating between two points of a curve.

| The paper says | Accepted |
|---|---|
| a gain in dB | within 20% of it, but at least 0.5 dB and at most 2 dB either way |
| another number, or that two error rates match | within 20% |
| a number that it computes to two decimals | within 0.05 |
| "better", "lower", "higher" | that order |
| "the same", "tight" | within 1 dB; "almost" is within 2 dB |
| a floor, "hardly improves" | the BER falls by less than half for each 10 dB |

A claim holds (**yes**) if all its lines pass. It is **no** if some fail and none passes, **partly** if some fail and some
pass, and **borderline** if none fails but some are open: the runs cannot tell. Where the paper gives a gain but not the BER at which it was read,
the best of the lines counts.`

type outcome string

const (
	passes outcome = "✓"
	fails  outcome = "✗"
	open   outcome = "?"
)

// check is one line of a claim. It has no outcome if it only informs.
type check struct {
	text    string
	outcome outcome
	runs    []string
}

func inform(label string, v value) check { return check{text: label + ": " + v.String(), runs: v.runs} }

func between(label string, v value, low, high float64) check {
	c := inform(label, v)
	switch {
	case v.Low >= low && v.High <= high:
		c.outcome = passes
	case v.High < low || v.Low > high:
		c.outcome = fails
	default:
		c.outcome = open
	}
	return c
}

func within(label string, v value, centre, margin float64) check {
	return between(label, v, centre-margin, centre+margin)
}

func about(label string, v value, paper float64) check {
	margin := 0.2 * paper
	if v.unit == "dB" {
		margin = min(max(margin, 0.5), 2)
	}
	return within(label, v, paper, margin)
}

func atLeast(label string, v value, low float64) check    { return between(label, v, low, math.Inf(1)) }
func computed(label string, v value, paper float64) check { return within(label, v, paper, 0.05) }
func same(label string, gap value) check                  { return within(label, gap, 0, 1) }
func almost(label string, gap value) check                { return within(label, gap, 0, 2) }

// rising checks that each value is below the next.
func rising(label string, values ...value) check {
	c := inform(label, values[0])
	c.outcome = passes
	for i, v := range values[1:] {
		c.text, c.runs = c.text+", "+v.String(), slices.Concat(c.runs, v.runs)
		if step := atLeast("", v.minus(values[i]), 0).outcome; step != passes && c.outcome != fails {
			c.outcome = step
		}
	}
	return c
}

// floor checks that a curve is flat between two powers.
func floor(label string, c line, from, to float64) check {
	first, last := c.at(from), c.at(to)
	flat := atLeast("", last.over(first), math.Pow(0.5, (to-from)/10))
	flat.text = fmt.Sprintf("%s at %g and %g %s: %v, %v", label, from, to, c.unit(), first, last)
	return flat
}

// claim is a row of the table.
type claim struct {
	text, paper string
	checks      []check
	anyBER      bool   // the paper does not say at which BER it holds, and each check tries one
	note        string // what a fair reader should know; it holds no result
}

func (c *claim) add(checks ...check) *claim {
	c.checks = append(c.checks, checks...)
	return c
}

// gains adds a check on a curve's gain over another at each BER.
func (c *claim) gains(label string, l, other line, judge func(string, value) check, bers ...float64) *claim {
	for _, ber := range bers {
		c.add(judge(label+"at "+level(ber), l.gainOver(other, ber)))
	}
	return c
}

func better(label string, gain value) check { return atLeast(label, gain, 0) }

func gainOf(paper float64) func(string, value) check {
	return func(label string, gain value) check { return about(label, gain, paper) }
}

func (c *claim) verdict() string {
	has := map[outcome]bool{}
	for _, check := range c.checks {
		has[check.outcome] = true
	}
	switch {
	case has[passes] && (c.anyBER || !has[fails] && !has[open]):
		return "yes"
	case has[open] && (c.anyBER || !has[fails]):
		return "borderline"
	case has[passes]:
		return "partly"
	case has[fails]:
		return "no"
	}
	return ""
}

// paper is one section of the table.
type paper struct {
	title, source string
	claims        []*claim
	remarks       []*claim // ours, not the authors'
}

func (p *paper) claim(text, says string, checks ...check) *claim {
	p.claims = append(p.claims, &claim{text: text, paper: says, checks: checks})
	return p.claims[len(p.claims)-1]
}

func (p *paper) remark(text string, checks ...check) *claim {
	p.remarks = append(p.remarks, &claim{text: text, checks: checks})
	return p.remarks[len(p.remarks)-1]
}
