package result

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"

	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/flow"
	"github.com/risflow/risflow/graph/sweep"
)

// Request describes a run that is to be made.
type Request struct {
	Title   string
	Command []string // the words that name the flow and its settings, without the stop rule, seed or shard
	Points  []sweep.Point
	Inputs  []string // the files that the counts depend on
	Panels  []flow.Panel
	Stop    sweep.Stop // of the whole run, also for a shard
	Seed    uint64
	Shard   Shard
	Build   Build
}

// Run is an experiment with its counts so far.
type Run struct {
	Dir    string // where it is stored, if it is
	States []sweep.State

	manifest manifest
	stop     sweep.Stop // the latest rule, of the whole run
	builds   []Build
	inputs   []string // files that are hashed when it is stored
}

// manifest is what never changes in a run.
type manifest struct {
	Format  string            `json:"format"`
	Version int               `json:"version"`
	Title   string            `json:"title"`
	Command []string          `json:"command"`
	Builds  []Build           `json:"builds"`
	Stop    sweep.Stop        `json:"stop"`
	Parts   []part            `json:"parts"`            // its own trials go on under the first one's seed
	First   int64             `json:"first_trial"`      // from which the stop rule counts its rungs
	Merged  []storedState     `json:"merged,omitempty"` // the counts that it began with
	Inputs  map[string]string `json:"inputs,omitempty"` // hashes by path
	Notes   []graph.Note      `json:"notes,omitempty"`
	Panels  []flow.Panel      `json:"panels,omitempty"`
	design
}

// part is a claim on trials: one shard of the first Total trials of a seed.
type part struct {
	Seed  uint64 `json:"seed"`
	Shard Shard  `json:"shard"`
	Total int64  `json:"total"`
}

// New checks a request, and returns its run with the sweep that makes its counts. It stores nothing.
func New(request Request, workers int) (*Run, *sweep.Sweep, error) {
	stop, shard := request.Stop.With(sweep.Stop{}), cmp.Or(request.Shard, Shard{1, 1})
	if err := errors.Join(stop.Check(), shard.check()); err != nil {
		return nil, nil, err
	}
	if stop.Cap() < int64(shard.N) {
		return nil, nil, fmt.Errorf("%d trials cannot be cut into %d shards", stop.Cap(), shard.N)
	}
	r := &Run{stop: stop, builds: []Build{request.Build}, inputs: request.Inputs}
	r.manifest = manifest{
		Format: runFormat, Version: formatVersion, Title: request.Title, Command: request.Command, Panels: request.Panels,
		Builds: r.builds, Stop: stop, Parts: []part{{request.Seed, shard, stop.Cap()}},
	}
	r.manifest.First, _ = shard.span(stop.Cap())
	s, err := sweep.New(request.Points, r.options(workers))
	if err != nil {
		return nil, nil, err
	}
	if shard.N > 1 && s.Serial() {
		return nil, nil, errors.New("this flow keeps state between trials, as a device, a file or a receiver does, so it cannot be cut into shards")
	}
	if r.manifest.design, err = designOf(request.Points, s); err != nil {
		return nil, nil, err
	}
	r.manifest.Notes, r.States = s.Notes(), s.States()
	return r, s, r.manifest.design.check()
}

// Shard returns which part of a larger run this is: 1/1 for a whole or merged one.
func (r *Run) Shard() Shard {
	if r.manifest.Merged != nil {
		return Shard{1, 1}
	}
	return r.manifest.Parts[0].Shard
}

func (r *Run) options(workers int) sweep.Options {
	return sweep.Options{Stop: r.Shard().rule(r.stop), Seed: r.manifest.Parts[0].Seed, Workers: workers, First: r.manifest.First}
}

// Points builds the run's points again. Their block types must be registered for them to run.
func (r *Run) Points() []sweep.Point { return r.manifest.points() }

// Finished reports that every point has stopped.
func (r *Run) Finished() bool { return !slices.ContainsFunc(r.States, unfinished) }

func (r *Run) begun() bool {
	return slices.ContainsFunc(r.States, func(s sweep.State) bool { return s.Trials > 0 })
}

func unfinished(state sweep.State) bool { return state.Stop == sweep.Unfinished }

// Deepen changes the stop rule as [sweep.Stop.With] does, and has every point judged by it again.
func (r *Run) Deepen(changes sweep.Stop) error {
	if changes == (sweep.Stop{}) {
		return nil
	}
	stop := r.stop.With(changes)
	if r.Shard().N > 1 && stop.Cap() != r.stop.Cap() {
		return fmt.Errorf("%s is shard %v of %d trials, and a new cap would move it onto the trials of the others: "+
			"merge the shards, then resume the merged run", r.Dir, r.Shard(), r.stop.Cap())
	}
	r.stop = stop
	for i := range r.States {
		if r.States[i].Stop != sweep.ByEnd {
			r.States[i].Stop = sweep.Unfinished
		}
	}
	return stop.Check()
}

// Continue returns the sweep that goes on from the run's counts.
func (r *Run) Continue(workers int) (*sweep.Sweep, error) {
	partial := slices.ContainsFunc(r.manifest.Merged, func(s storedState) bool { return s.Stop == sweep.Unfinished })
	if partial || len(r.missing()) > 0 {
		return nil, fmt.Errorf("%s is a partial merge: finish its shards, then merge them again", r.Dir)
	}
	if err := r.manifest.checkInputs(); err != nil {
		return nil, err
	}
	points := r.Points()
	s, err := sweep.New(points, r.options(workers))
	if err != nil {
		return nil, fmt.Errorf("%s cannot run on this build: %w", r.Dir, err)
	}
	now := r.manifest
	if now.design, err = designOf(points, s); err != nil {
		return nil, err
	}
	if difference := r.manifest.difference(&now); difference != "" {
		return nil, fmt.Errorf("%s and this build make different graphs of one flow: %s", r.Dir, difference)
	}
	return s, s.Restore(r.States)
}

func (r *Run) hashInputs() error {
	for _, path := range r.inputs {
		hash, err := hashInput(path)
		if err != nil {
			return err
		}
		if r.manifest.Inputs == nil {
			r.manifest.Inputs = map[string]string{}
		}
		if hash != "" {
			r.manifest.Inputs[path] = hash
		}
	}
	r.inputs = nil
	return nil
}

func withBuild(builds []Build, build Build) []Build {
	if slices.ContainsFunc(builds, func(b Build) bool { return reflect.DeepEqual(b, build) }) {
		return builds
	}
	return append(slices.Clone(builds), build)
}

// notes lists the blocks' notes that hold for the trials so far.
func (r *Run) notes() (texts []string) {
	for _, note := range r.manifest.Notes {
		if note.Beyond == 0 || slices.ContainsFunc(r.States, func(s sweep.State) bool { return s.Trials > note.Beyond }) {
			texts = append(texts, note.Text)
		}
	}
	return texts
}

// Result returns the run as it is shown.
func (r *Run) Result() *Result {
	m := &r.manifest
	missing := r.missing()
	result := &Result{
		Title: m.Title, Command: r.WholeCommand(), Builds: r.builds, Diagram: m.diagram(), Notes: r.notes(),
		Panels: m.Panels, Unfinished: !r.Finished() || len(missing) > 0,
	}
	for _, p := range m.Parts {
		result.Seeds = append(result.Seeds, p.Seed)
	}
	result.Seeds = slices.Compact(result.Seeds)
	if r.Shard().N > 1 {
		result.Shard = r.Shard().String()
		result.Command = append(result.Command, "--shard", result.Shard)
	}
	if len(missing) > 0 {
		result.Notes = append(result.Notes, "partial merge: "+describeMissing(missing))
	}
	for i, state := range r.States {
		if len(missing) > 0 {
			state.Stop = sweep.Unfinished
		}
		result.Rows = append(result.Rows, state.Rows(i, m.Points[i].label(), m.Points[i].measures())...)
	}
	return result
}

// WholeCommand returns the words that repeat the run, or the run that it is a shard of.
func (r *Run) WholeCommand() []string {
	words := slices.Clone(r.manifest.Command)
	add := func(flag string, n int64) {
		if n > 0 {
			words = append(words, flag, strconv.FormatInt(n, 10))
		}
	}
	if r.stop.Errors == 0 && r.stop.Precision == 0 {
		add("--trials", r.stop.Cap())
	} else {
		add("--errors", r.stop.Errors)
		if r.stop.Precision > 0 {
			words = append(words, "--precision", fmt.Sprint(r.stop.Precision))
		}
		add("--max-trials", r.stop.Cap())
	}
	return append(words, "--seed", fmt.Sprint(r.manifest.Parts[0].Seed))
}
