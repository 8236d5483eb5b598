package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/pprof"
	"slices"
	"sync/atomic"
	"time"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"

	"github.com/risflow/risflow/cmd/internal/progress"
	"github.com/risflow/risflow/cmd/internal/report"
	"github.com/risflow/risflow/cmd/internal/shell"
	"github.com/risflow/risflow/cmd/internal/table"
	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/result"
	"github.com/risflow/risflow/graph/sweep"
)

const (
	maxWorkers = 1024
	// tick is how often progress is drawn. Counts are saved as often at first, and at last every longestUnsaved.
	tick           = 100 * time.Millisecond
	longestUnsaved = time.Second
)

// workFlags say how a run works and how it is watched. None of them changes a count.
type workFlags struct {
	workers    int64
	profile    bool
	web        bool
	cpuProfile string
}

func (f *workFlags) add(cmd *cobra.Command) {
	addCountFlag(cmd, &f.workers, maxWorkers, "workers", "use `N` cores (default: all)")
	cmd.Flags().BoolVar(&f.profile, "profile", false, "print each block's share of the time, on standard error")
	cmd.Flags().BoolVar(&f.web, "web", false, "serve a live page of the run, to this machine only")
	cmd.Flags().StringVar(&f.cpuProfile, "cpuprofile", "", "write a profile for go tool pprof to `FILE`")
	cmd.Flags().Lookup("cpuprofile").Hidden = true
}

// count returns the number of workers. More than there are cores would only take memory.
func (f workFlags) count() int {
	cores := runtime.GOMAXPROCS(0)
	return min(cmp.Or(int(f.workers), cores), cores)
}

// job is one spell of work on a run, from its start or a resume to its end or a break.
type job struct {
	cmd    *cobra.Command
	run    *result.Run
	sweep  *sweep.Sweep
	folder *result.Folder // nil if nothing is saved
	flags  workFlags
	output outputFlags
	build  result.Build

	stdout     io.Writer
	server     *report.Server
	live       atomic.Pointer[report.Live]
	final      *result.Result
	cpuProfile *os.File
}

// newJob does what could fail before a folder is made. The caller must close it.
func newJob(cmd *cobra.Command, run *result.Run, s *sweep.Sweep, points []sweep.Point, flags workFlags, output outputFlags) (*job, error) {
	runtime.GOMAXPROCS(flags.count())
	j := &job{cmd: cmd, run: run, sweep: s, flags: flags, output: output, build: thisBuild(), stdout: cmd.OutOrStdout()}
	if slices.Contains(valuesWithRole(points, graph.OutputFile), "-") {
		j.stdout = cmd.ErrOrStderr() // a block writes its samples to standard output
	}
	var err error
	if flags.cpuProfile != "" {
		if j.cpuProfile, err = os.Create(flags.cpuProfile); err != nil {
			return nil, badInput(err)
		}
		err = pprof.StartCPUProfile(j.cpuProfile)
	}
	if flags.web && err == nil {
		j.live.Store(&report.Live{Result: *run.Result()})
		if j.server, err = report.Serve(func() report.Live { return *j.live.Load() }); err == nil {
			cmd.PrintErrln("watch the run at", j.server.URL)
		}
	}
	if err != nil {
		j.close()
		return nil, err
	}
	return j, nil
}

func (j *job) close() {
	if j.server != nil {
		j.server.Close(j.final)
	}
	if j.cpuProfile != nil {
		pprof.StopCPUProfile()
		j.cpuProfile.Close()
	}
}

// work runs the sweep, and then prints and saves what there is, however it ended.
func (j *job) work() error {
	ctx := j.cmd.Context()
	if j.folder != nil {
		ctx = graph.WithResultFolder(ctx, j.run.Dir)
	}
	known := j.run.Result().Notes
	warnOfNotes(j.cmd, known)
	failure := j.watch(ctx)
	j.final = j.run.Result()
	warnOfNotes(j.cmd, slices.DeleteFunc(slices.Clone(j.final.Notes), func(note string) bool { return slices.Contains(known, note) }))
	j.final.Profile = j.sweep.Profile()
	if failure == nil || j.sweep.Serial() {
		var err error
		j.final.Pictures, err = j.sweep.Pictures(ctx)
		failure = cmp.Or(failure, err)
	}
	if failure != nil && ctx.Err() == nil && len(j.final.Rows) == 0 {
		return failure
	}
	// Saving goes first: printing to a closed pipe ends the process.
	var saveErr error
	if j.folder != nil {
		saveErr = j.output.save(j.cmd, j.run.Dir, j.final)
	}
	printErr := j.output.print(j.cmd, j.stdout, j.final)
	if j.flags.profile {
		printErr = errors.Join(printErr, printProfile(j.cmd.ErrOrStderr(), j.final.Profile))
	}
	if j.folder != nil && (j.final.Unfinished || failure != nil || saveErr != nil) {
		zerolog.Ctx(ctx).Info().Msg("go on with: " + shell.Join("risflow", "resume", j.run.Dir))
	}
	return cmp.Or(failure, saveErr, printErr)
}

// watch runs the sweep while it saves the counts and shows progress. A failure to save ends the run.
func (j *job) watch(ctx context.Context) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	bar := progress.New(j.cmd.ErrOrStderr())
	if zerolog.Ctx(ctx).GetLevel() > zerolog.InfoLevel {
		bar = progress.New(io.Discard)
	}
	defer bar.Clear()
	began, before := time.Now(), j.sweep.Progress()
	ended := make(chan error)
	go func() { ended <- j.sweep.Run(ctx) }()
	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	live := report.Live{Result: *j.run.Result()}
	for saveAt := tick; ; {
		select {
		case err := <-ended:
			return errors.Join(err, j.record())
		case <-ticker.C:
		}
		elapsed := time.Since(began)
		if elapsed >= saveAt {
			if err := j.record(); err != nil {
				cancel()
				return cmp.Or(err, <-ended)
			}
			saveAt = elapsed + min(elapsed/2, longestUnsaved)
			if j.server != nil {
				live.Result = *j.run.Result()
				live.Profile = j.sweep.Profile()
			}
		}
		if bar.Visible() || j.server != nil {
			live.Done, live.Elapsed = j.sweep.Progress(), elapsed
			live.Left = progress.Left(before, live.Done, elapsed)
			bar.Draw(live.Done, live.Elapsed, live.Left)
			j.live.Store(new(live))
		}
	}
}

func (j *job) record() error {
	if j.folder == nil {
		j.run.States = j.sweep.States()
		return nil
	}
	return j.folder.Record(j.sweep.States(), j.build)
}

func printProfile(w io.Writer, shares []sweep.TimeShare) error {
	if len(shares) == 0 {
		_, err := fmt.Fprintln(w, "too few trials ran for a profile")
		return err
	}
	lines := [][]string{{"block", "share of time"}}
	for _, s := range shares {
		lines = append(lines, []string{s.Block, fmt.Sprintf("%5.1f%%", 100*s.Share)})
	}
	return table.Aligned(w, lines)
}
