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

// session is one spell of work on a run, from its start or a resume to its end or a break.
type session struct {
	cmd    *cobra.Command
	run    *result.Run
	sweep  *sweep.Sweep
	folder *result.Folder // nil if nothing is saved
	flags  workFlags
	output outputFlags
	build  result.Build

	stdout     io.Writer
	server     *report.Server
	live       atomic.Pointer[result.Live]
	final      *result.Result
	cpuProfile *os.File
}

// newSession does what could fail before a folder is made. The caller must close it.
func newSession(cmd *cobra.Command, run *result.Run, s *sweep.Sweep, points []sweep.Point, flags workFlags, output outputFlags) (*session, error) {
	runtime.GOMAXPROCS(flags.count())
	n := &session{cmd: cmd, run: run, sweep: s, flags: flags, output: output, build: thisBuild(), stdout: cmd.OutOrStdout()}
	if slices.Contains(result.Named(points, graph.OutputFile), "-") {
		n.stdout = cmd.ErrOrStderr() // a block writes its samples to standard output
	}
	var err error
	if flags.cpuProfile != "" {
		if n.cpuProfile, err = os.Create(flags.cpuProfile); err != nil {
			return nil, badInput(err)
		}
		err = pprof.StartCPUProfile(n.cpuProfile)
	}
	if flags.web && err == nil {
		n.live.Store(&result.Live{Result: *run.Result()})
		if n.server, err = report.Serve(func() result.Live { return *n.live.Load() }); err == nil {
			cmd.PrintErrln("watch the run at", n.server.URL)
		}
	}
	if err != nil {
		n.close()
		return nil, err
	}
	return n, nil
}

func (n *session) close() {
	if n.server != nil {
		n.server.Close(n.final)
	}
	if n.cpuProfile != nil {
		pprof.StopCPUProfile()
		n.cpuProfile.Close()
	}
}

// work runs the sweep, and then prints and saves what there is, however it ended.
func (n *session) work() error {
	ctx := n.cmd.Context()
	if n.folder != nil {
		ctx = graph.WithFolder(ctx, n.run.Dir)
	}
	known := n.run.Result().Notes
	warnOfNotes(n.cmd, known)
	failure := n.watch(ctx)
	n.final = n.run.Result()
	warnOfNotes(n.cmd, slices.DeleteFunc(slices.Clone(n.final.Notes), func(note string) bool { return slices.Contains(known, note) }))
	n.final.Profile = n.sweep.Profile()
	if failure == nil || n.sweep.Serial() {
		var err error
		n.final.Pictures, err = n.sweep.Pictures(ctx)
		failure = cmp.Or(failure, err)
	}
	if failure != nil && ctx.Err() == nil && len(n.final.Rows) == 0 {
		return failure
	}
	// Saving goes first: printing to a closed pipe ends the process.
	var saveErr error
	if n.folder != nil {
		saveErr = n.output.save(n.cmd, n.run.Dir, n.final)
	}
	printErr := n.output.print(n.cmd, n.stdout, n.final)
	if n.flags.profile {
		printErr = errors.Join(printErr, printProfile(n.cmd.ErrOrStderr(), n.final.Profile))
	}
	if n.folder != nil && (n.final.Unfinished || failure != nil || saveErr != nil) {
		zerolog.Ctx(ctx).Info().Msg("go on with: " + shell.Join("risflow", "resume", n.run.Dir))
	}
	return cmp.Or(failure, saveErr, printErr)
}

// watch runs the sweep while it saves the counts and shows progress. A failure to save ends the run.
func (n *session) watch(ctx context.Context) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	bar := progress.New(n.cmd.ErrOrStderr())
	if zerolog.Ctx(ctx).GetLevel() > zerolog.InfoLevel {
		bar = progress.New(io.Discard)
	}
	defer bar.Clear()
	began, before := time.Now(), n.sweep.Done()
	ended := make(chan error)
	go func() { ended <- n.sweep.Run(ctx) }()
	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	live := result.Live{Result: *n.run.Result()}
	for saveAt := tick; ; {
		select {
		case err := <-ended:
			return errors.Join(err, n.record())
		case <-ticker.C:
		}
		elapsed := time.Since(began)
		if elapsed >= saveAt {
			if err := n.record(); err != nil {
				cancel()
				return cmp.Or(err, <-ended)
			}
			saveAt = elapsed + min(elapsed/2, longestUnsaved)
			if n.server != nil {
				live.Result = *n.run.Result()
				live.Profile = n.sweep.Profile()
			}
		}
		if bar.Visible() || n.server != nil {
			live.Done, live.Elapsed = n.sweep.Done(), elapsed
			live.Left = progress.Left(before, live.Done, elapsed)
			bar.Draw(live.Done, live.Elapsed, live.Left)
			n.live.Store(new(live))
		}
	}
}

func (n *session) record() error {
	if n.folder == nil {
		n.run.States = n.sweep.States()
		return nil
	}
	return n.folder.Record(n.sweep.States(), n.build)
}

func printProfile(w io.Writer, shares []sweep.Share) error {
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
