package main

import (
	"slices"

	"github.com/mmcloughlin/avo/x86"
)

// nextStage cuts a body that draws random numbers into stages. Each pass of the loop then runs every stage, each on
// a different vector of lanes, so that no instruction waits long for its inputs. Early stages run ahead of the
// plane's end: only the last may touch a plane.
func (k *Kernel) nextStage() { k.stages++ }

func (a *assembler) fillPipeline() {
	if a.k.stages > 0 {
		a.counter = newCounter(a)
	}
	for last := range a.k.stages {
		a.pipeline(last)
	}
}

// pipeline writes the stages from last back to the first, so that each frees its registers before they are refilled.
func (a *assembler) pipeline(last int) {
	for stage := last; stage >= 0; stage-- {
		a.stage = stage
		for _, s := range a.k.steps {
			if s.stage == stage {
				a.step(s)
			}
		}
		for _, s := range a.k.steps {
			readLater := func(t step) bool { return t.stage > stage && slices.Contains(t.in, s.out) }
			if s.stage <= stage && slices.ContainsFunc(a.k.steps, readLater) {
				a.stage = stage
				from := a.reg(s.out)
				a.stage++
				a.op(x86.VMOVAPS, from, a.reg(s.out))
			}
		}
	}
	a.counter.advance()
}
