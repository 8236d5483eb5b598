package main

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/rs/zerolog/log"

	"github.com/risflow/risflow/cmd/cli"
	"github.com/risflow/risflow/flows"
	"github.com/risflow/risflow/graph/flow"
	"github.com/risflow/risflow/graph/result"
	"github.com/risflow/risflow/graph/sweep"
)

// further holds the runs that claims need and no figure of a paper has.
//
//go:embed runs/*.yaml
var further embed.FS

// childVariable turns this program into risflow. Each figure so gets the very folder that `risflow run` gives.
const childVariable = "RISFLOW_REPRODUCE_CHILD"

func becomeRisflowIfChild() {
	if os.Getenv(childVariable) != "" {
		cli.Main()
	}
}

// runner runs a flow, given by its shipped name or its path, into a folder.
type runner func(ctx context.Context, name, dir string) ([]sweep.Row, error)

// runAll runs the shipped figures and the further runs, each into a folder of its name.
func (o options) runAll(ctx context.Context, run runner) (*results, error) {
	names, err := o.writeFurther()
	if err != nil {
		return nil, err
	}
	r := &results{rows: map[string][]sweep.Row{}}
	for _, name := range append(shipped("figures/"), names...) {
		short := strings.TrimSuffix(filepath.Base(name), ".yaml")
		if r.rows[short], err = run(ctx, name, filepath.Join(o.out, short)); err != nil {
			return nil, fmt.Errorf("%s: %w", short, err)
		}
	}
	r.rows[entriesRun], err = runEntries(ctx, o.capped(entriesTrials))
	return r, err
}

func shipped(prefix string) (names []string) {
	for _, name := range flow.Names(flows.Files) {
		if strings.HasPrefix(name, prefix) {
			names = append(names, name)
		}
	}
	return names
}

func (o options) writeFurther() (paths []string, err error) {
	if err := os.MkdirAll(o.out, 0o777); err != nil {
		return nil, err
	}
	names, _ := fs.Glob(further, "runs/*.yaml")
	for _, name := range names {
		text, _ := further.ReadFile(name)
		paths = append(paths, filepath.Join(o.out, path.Base(name)))
		err = errors.Join(err, result.WriteFile(paths[len(paths)-1], text))
	}
	return paths, err
}

func (o options) capped(trials int64) int64 {
	if o.maxTrials > 0 {
		return min(trials, o.maxTrials)
	}
	return trials
}

// stampFile marks a folder as this program's, and once its run has finished says what was run.
const stampFile = "reproduce.txt"

// run is a runner that keeps what the folder holds, if that is the same run and has finished.
func (o options) run(ctx context.Context, name, dir string) ([]sweep.Row, error) {
	loaded, err := flow.Load(name, flow.Options{Shipped: flows.Files})
	if err != nil {
		return nil, err
	}
	trials := o.capped(loaded.Stop.Cap())
	stampPath, stamp := filepath.Join(dir, stampFile), fmt.Sprintf("at most %d trials of\n%s", trials, loaded.Resolved)
	if old, err := os.ReadFile(stampPath); err == nil {
		if string(old) == stamp && !o.fresh {
			log.Info().Msg(dir + ": kept from an earlier run")
			return storedRows(dir)
		}
		if err := os.RemoveAll(dir); err != nil {
			return nil, err
		}
	}
	if err := os.Mkdir(dir, 0o777); err != nil {
		return nil, err
	}
	if err := result.WriteFile(stampPath, []byte("unfinished\n")); err != nil {
		return nil, err
	}
	args := []string{"run", name, "--out", dir, "--quiet"}
	if trials < loaded.Stop.Cap() {
		args = append(args, "--max-trials", strconv.FormatInt(trials, 10))
	}
	state, err := risflow(ctx, args...)
	if err != nil {
		return nil, err
	}
	log.Info().Msgf("%s: %.0f s of CPU time", dir, (state.UserTime() + state.SystemTime()).Seconds())
	if err := result.WriteFile(stampPath, []byte(stamp)); err != nil {
		return nil, err
	}
	return storedRows(dir)
}

func storedRows(dir string) ([]sweep.Row, error) {
	run, err := result.Open(dir)
	if err != nil {
		return nil, err
	}
	return run.Result().Rows, nil
}

func risflow(ctx context.Context, args ...string) (*os.ProcessState, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	cmd := exec.CommandContext(ctx, self, args...)
	cmd.Env, cmd.Stdout, cmd.Stderr = append(os.Environ(), childVariable+"=1"), io.Discard, os.Stderr
	err = cmd.Run()
	return cmd.ProcessState, err
}
