package result

import (
	"bytes"
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/sweep"
)

func init() { graph.Register("test.coin", "", coin{}) }

// coin gets some of four bits wrong in a share P of the trials.
type coin struct {
	P     float64   `param:"p"`
	Unset int       `param:"unset" min:"1"`
	List  []float64 `param:"list" min:"-inf" max:"inf"`
	File  string    `param:"file" role:"input"`

	ber, level *graph.Tally
}

func (c *coin) Setup(s *graph.Setup) error {
	c.ber, c.level = s.Rate("ber", 4), s.Mean("theory").Predicts("ber")
	s.Constant("nothing", math.NaN())
	return nil
}

func (c *coin) Trial(t *graph.Trial) error {
	if c.level.Add(t.Rand.Float64()); t.Rand.Float64() < c.P {
		c.ber.Add(float64(1 + t.Rand.IntN(4)))
	}
	return nil
}

var build = Build{Version: "v1", Commit: "abc", Arch: "amd64", Kernels: "avx2"}

func request(stop sweep.Stop, chances ...float64) Request {
	r := Request{Title: "coins", Command: []string{"risflow", "run", "coins"}, Stop: stop, Seed: 1, Build: build}
	if chances == nil {
		chances = []float64{0.2, 0.01}
	}
	for _, p := range chances {
		g := new(graph.Graph)
		g.Add("coin", "test.coin", graph.Params{"p": p, "list": "1 -inf 2.5"})
		params := sweep.Params{{Name: "p", Value: p, Swept: true}, {Name: "k_db", Value: math.Inf(1)}, {Name: "hz", Value: 3e9}, {Name: "n", Value: 3}}
		r.Points = append(r.Points, sweep.Point{Curve: "coin", Params: params, Graph: g})
	}
	return r
}

// tester is what testing and rapid have in common.
type tester interface {
	Helper()
	Fatalf(string, ...any)
}

func check(t tester, err error) {
	if t.Helper(); err != nil {
		t.Fatalf("%v", err)
	}
}

func refused(t tester, err error, words ...string) {
	t.Helper()
	for _, word := range words {
		if err == nil || !strings.Contains(err.Error(), word) {
			t.Fatalf("got %v, want an error with %q", err, word)
		}
	}
}

func sameRows(t tester, got, want *Run) {
	t.Helper()
	rows := [2][]sweep.Row{got.Result().Rows, want.Result().Rows}
	for _, side := range rows {
		for i := range side {
			side[i].Seconds = 0
		}
	}
	if len(rows[1]) == 0 || !reflect.DeepEqual(rows[0], rows[1]) {
		t.Fatalf("\n got %+v\nwant %+v", rows[0], rows[1])
	}
}

// finish runs a request without storing it.
func finish(t tester, request Request) *Run {
	t.Helper()
	r, s, err := New(request, 1)
	check(t, err)
	check(t, s.Run(context.Background()))
	r.States, r.Dir = s.States(), "run-"+request.Shard.String()
	return r
}

// create stores a request that has not begun.
func create(t testing.TB, request Request) string {
	t.Helper()
	r, _, err := New(request, 1)
	check(t, err)
	return store(t, r)
}

func store(t testing.TB, r *Run) string {
	t.Helper()
	f, err := Create(t.TempDir(), r, "title: coins\n")
	check(t, err)
	check(t, f.Close())
	return f.Dir
}

func resume(t testing.TB, dir string, changes sweep.Stop, build Build) *Run {
	t.Helper()
	f, err := Reopen(dir)
	check(t, err)
	check(t, f.Deepen(changes))
	s, err := f.Continue(2)
	check(t, err)
	check(t, errors.Join(f.Record(s.States(), build), s.Run(context.Background()), f.Record(s.States(), build), f.Close()))
	r, err := Open(dir)
	check(t, err)
	return r
}

func edit(t testing.TB, path string, change func([]byte) []byte) {
	t.Helper()
	data, err := os.ReadFile(path)
	check(t, err)
	check(t, os.WriteFile(path, change(data), 0o666))
}

func TestStoredRunEqualsOneInMemory(t *testing.T) {
	stop := sweep.Stop{Errors: 50, MaxTrials: 3001}
	dir := create(t, request(stop))
	if r, err := Open(dir); err != nil || !r.Result().Unfinished || len(r.Result().Rows) > 0 {
		t.Fatalf("before its first trial: %+v, %v", r, err)
	}
	sameRows(t, resume(t, dir, sweep.Stop{}, build), finish(t, request(stop)))
	deep := resume(t, dir, sweep.Stop{Errors: 200, MaxTrials: 1e5}, build)
	sameRows(t, deep, finish(t, request(sweep.Stop{Errors: 200, MaxTrials: 1e5})))
	if got := strings.Join(deep.Result().Command, " "); got != "risflow run coins --errors 200 --max-trials 100000 --seed 1" {
		t.Error(got)
	}
}

// twoStages returns a run's folder and journal after 1000 trials and then 3000.
func twoStages(t testing.TB) (dir, path string, journal []byte) {
	dir = create(t, request(sweep.Stop{Trials: 1000}))
	resume(t, dir, sweep.Stop{}, build)
	resume(t, dir, sweep.Stop{Trials: 3000}, build)
	path = filepath.Join(dir, journalFile)
	journal, err := os.ReadFile(path)
	check(t, err)
	return dir, path, journal
}

func TestJournalCutAtEveryByteResumesToTheSameCounts(t *testing.T) {
	dir, path, journal := twoStages(t)
	want := finish(t, request(sweep.Stop{Trials: 3000}))
	last := bytes.LastIndexByte(journal[:len(journal)-1], '\n') + 1
	for length := range len(journal) {
		changes := sweep.Stop{}
		if length < last {
			// The deeper rule may be lost too. Earlier records get fewer cuts.
			if changes.Trials = 3000; length%23 != 0 {
				continue
			}
		}
		check(t, os.WriteFile(path, journal[:length], 0o666))
		sameRows(t, resume(t, dir, changes, build), want)
	}
}

func TestDamageAtEveryByteIsReported(t *testing.T) {
	dir, path, journal := twoStages(t)
	// Without its final line end, the last record is a torn one.
	for i := range len(journal) - 1 {
		damaged := slices.Clone(journal)
		damaged[i] ^= 1 << (i % 8)
		check(t, os.WriteFile(path, damaged, 0o666))
		_, err := Open(dir)
		refused(t, err, journalFile, "line")
	}
	check(t, os.WriteFile(path, journal, 0o666))
	edit(t, filepath.Join(dir, manifestFile), func(data []byte) []byte { return bytes.Replace(data, []byte("0.01"), []byte("0.02"), 1) })
	_, err := Open(dir)
	refused(t, err, manifestFile, "damaged")
}

func TestSavingInAnEditorChangesNothing(t *testing.T) {
	dir, path, _ := twoStages(t)
	for _, path := range []string{path, filepath.Join(dir, manifestFile)} {
		edit(t, path, func(data []byte) []byte {
			return []byte("\ufeff" + strings.ReplaceAll(string(data), "\n", "\r\n") + "\r\n")
		})
	}
	sameRows(t, resume(t, dir, sweep.Stop{Trials: 4000}, build), finish(t, request(sweep.Stop{Trials: 4000})))
}

func TestNewerVersionIsRefusedByName(t *testing.T) {
	for name, old := range map[string]string{manifestFile: `"version": 1`, journalFile: `"version":1`} {
		dir, _, _ := twoStages(t)
		edit(t, filepath.Join(dir, name), func(data []byte) []byte { return bytes.Replace(data, []byte(old), []byte(`"version":7`), 1) })
		_, err := Open(dir)
		refused(t, err, name, "version 7 is newer")
	}
}

func TestOneWriterAndNoOverwriting(t *testing.T) {
	dir := create(t, request(sweep.Stop{Trials: 10}))
	first, err := Reopen(dir)
	check(t, err)
	_, err = Reopen(dir)
	refused(t, err, "another process")
	_, err = Open(dir)
	check(t, errors.Join(err, first.Close()))
	replaced, err := Create(dir, first.Run, "") // it has no counts to lose
	check(t, err)
	check(t, replaced.Close())
	resume(t, dir, sweep.Stop{}, build)
	_, err = Create(dir, first.Run, "")
	refused(t, err, "never overwritten", "resume")

	dir = t.TempDir()
	check(t, os.WriteFile(filepath.Join(dir, "mine.csv"), nil, 0o666))
	_, err = Create(dir, first.Run, "", "mine.csv")
	refused(t, err, "mine.csv")
	beside, err := Create(dir, first.Run, "", "results.csv")
	check(t, err)
	check(t, beside.Close())
}

func TestInputFilesAreKnownByTheirContents(t *testing.T) {
	withFile := func(contents string, seed uint64) (dir, file string) {
		file = filepath.Join(t.TempDir(), "cell.csv")
		check(t, os.WriteFile(file, []byte(contents), 0o666))
		r := request(sweep.Stop{Trials: 10}, 0.5)
		r.Seed, r.Inputs, r.Points[0].Graph = seed, []string{file}, new(graph.Graph)
		r.Points[0].Graph.Add("coin", "test.coin", graph.Params{"file": file})
		return create(t, r), file
	}
	var runs []*Run
	for seed, contents := range []string{"a", "a", "b"} {
		dir, file := withFile(contents, uint64(seed))
		runs = append(runs, resume(t, dir, sweep.Stop{}, build))
		check(t, os.WriteFile(file, []byte("edited"), 0o666))
		_, err := runs[seed].Continue(1)
		refused(t, err, file, "has changed")
		check(t, os.Remove(file))
		_, err = runs[seed].Continue(1)
		refused(t, err, file, "is gone")
	}
	_, err := Merge(runs[:2], false)
	check(t, err)
	_, err = Merge(runs, false)
	refused(t, err, "different flows", "coin.file")
}

func TestOnlyBuildsThatMadeCountsMix(t *testing.T) {
	other := Build{Version: "v1", Kernels: "portable"}
	dir := create(t, request(sweep.Stop{Trials: 100}))
	if r := resume(t, dir, sweep.Stop{}, other).Result(); !reflect.DeepEqual(r.Builds, []Build{other}) {
		t.Errorf("made by one build and run by another: %v", r.Builds)
	}
	if resume(t, dir, sweep.Stop{}, build).Result().Mixed() {
		t.Error("a resume that ran nothing mixed the result")
	}
	if !resume(t, dir, sweep.Stop{Trials: 200}, build).Result().Mixed() {
		t.Error("two builds are not mixed")
	}
}

func TestJournalStaysSmall(t *testing.T) {
	r := finish(t, request(sweep.Stop{Trials: 100}, slices.Repeat([]float64{0.5}, 200)...))
	f, err := Create(t.TempDir(), r, "")
	check(t, err)
	defer f.Close()
	written := 0
	for written < 3*compactBytes {
		states, before := slices.Clone(f.States), f.length
		for i := range states {
			states[i].Trials++
		}
		check(t, f.Record(states, build))
		written += max(0, f.length-before)
	}
	stored, err := Open(f.Dir)
	check(t, err)
	sameRows(t, stored, f.Run)
	if info, err := os.Stat(filepath.Join(f.Dir, journalFile)); err != nil || info.Size() > compactBytes*3/2 {
		t.Errorf("the journal is %v, %v", info, err)
	}
}

func FuzzStoredRun(f *testing.F) {
	dir, _, journal := twoStages(f)
	manifest, err := os.ReadFile(filepath.Join(dir, manifestFile))
	check(f, err)
	lines := bytes.Split(journal, []byte("\n"))
	f.Add(manifest, journal, lines[len(lines)-2][9:])
	f.Fuzz(func(t *testing.T, manifest, journal, body []byte) {
		r, err := parseManifest(manifest)
		if err != nil {
			return
		}
		length, _ := r.replay(journal, hashManifest(manifest))
		if length > 0 && journal[length-1] != '\n' {
			t.Errorf("kept %d bytes", length)
		}
		// A right checksum takes the fuzzer to the fields behind it.
		if r.apply([]byte(checksum(body)), body) == nil {
			r.Result()
			r.Points()
			if _, err := Merge([]*Run{r, r}, true); err == nil {
				t.Error("a run was merged with itself")
			}
		}
	})
}

func FuzzParseShard(f *testing.F) {
	for _, text := range []string{"1/4", "0/4", "5/4", "2", "1/0", "-1/-1", "1/99999999999999999999"} {
		f.Add(text, int64(1e15))
	}
	f.Fuzz(func(t *testing.T, text string, total int64) {
		s, err := ParseShard(text)
		if err != nil || total < int64(s.N) || total > sweep.TrialLimit {
			return
		}
		if from, to := s.span(total); from < 0 || from >= to || to > total {
			t.Errorf("shard %v of %d is %d to %d", s, total, from, to)
		}
	})
}

// BenchmarkOpenLargestJournal opens a journal that is about to be compacted, which is the most that any length of run leaves.
func BenchmarkOpenLargestJournal(b *testing.B) {
	f, err := Create(b.TempDir(), finish(b, request(sweep.Stop{Trials: 100}, slices.Repeat([]float64{0.5}, 100)...)), "")
	check(b, err)
	defer f.Close()
	for f.length < compactBytes+len(f.States)*stateBytes {
		check(b, f.append(record{Points: storeStates(f.States, nil)}))
	}
	for b.Loop() {
		_, err := Open(f.Dir)
		check(b, err)
	}
}
