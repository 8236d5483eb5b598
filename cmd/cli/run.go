package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/risflow/risflow/graph/flow"
	"github.com/risflow/risflow/graph/result"
	"github.com/risflow/risflow/graph/sweep"
)

func init() { register(newRunCommand) }

// experimentFlags say what is to be run, for run and submit alike.
type experimentFlags struct {
	flow  flowFlags
	probe probeFlags
	stop  stopFlags
	seed  uint64
}

func (f *experimentFlags) add(cmd *cobra.Command) {
	f.flow.add(cmd)
	f.probe.add(cmd)
	f.stop.add(cmd)
	cmd.Flags().Uint64Var(&f.seed, "seed", 1, "seed `N` of all random numbers")
}

// load reads a flow, and returns it with the request to run it.
func (f *experimentFlags) load(cmd *cobra.Command, name string) (*flow.Flow, result.Request, error) {
	probes, err := f.probe.extras()
	if err != nil {
		return nil, result.Request{}, badInput(err)
	}
	loaded, err := f.flow.load(name, probes...)
	if err != nil {
		return nil, result.Request{}, err
	}
	return loaded, result.Request{
		Title: loaded.Title, Command: append([]string{"risflow", "run"}, flowWords(cmd, name)...),
		Points: loaded.Points, Inputs: loaded.Inputs, Panels: loaded.Panels, Stop: loaded.Stop.With(f.stop.changes(cmd)), Seed: f.seed, Build: thisBuild(),
	}, nil
}

// flowWords repeats the flow's name and the flags that shape its graphs.
func flowWords(cmd *cobra.Command, name string) []string {
	words := []string{name}
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if list, ok := flag.Value.(pflag.SliceValue); ok && (flag.Name == "set" || flag.Name == "probe") {
			for _, value := range list.GetSlice() {
				words = append(words, "--"+flag.Name, value)
			}
		} else if flag.Name == "probe-trials" {
			words = append(words, "--probe-trials", flag.Value.String())
		} else if flag.Name == "allow-exec" && flag.Value.String() == "true" {
			words = append(words, "--allow-exec")
		}
	})
	return words
}

type runFlags struct {
	experiment experimentFlags
	work       workFlags
	output     outputFlags
	shard      result.Shard
	out        string
	noSave     bool
}

func newRunCommand() *cobra.Command {
	var flags runFlags
	cmd := &cobra.Command{
		Use:   "run FLOW",
		Short: "Run a flow, print its results and save them",
		Long: `Runs each point of a flow until its stop rule is met. FLOW is a path, or the name of a shipped flow.

Results go to standard output, and progress and logs to standard error. The run's folder gets the
table as CSV, the plots, a report, and a journal from which "risflow resume" goes on after any break.
The counts depend on the seed, and not on the number of workers.`,
		Example: `  risflow run rgnim
  risflow run uncoded --set modulation=qam16 --set snr_db=0:2:20 --precision 0.05
  risflow run my.yaml --trials 1e6 --format json --no-save
  risflow run rgnim --trials 1e8 --shard 2/4 --out part2`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return flags.run(cmd, args[0]) },
	}
	flags.experiment.add(cmd)
	flags.work.add(cmd)
	flags.output.add(cmd)
	cmd.Flags().Func("shard", "run only part `k/n` of the trials, for merge to join", func(text string) (err error) {
		flags.shard, err = result.ParseShard(text)
		return err
	})
	addOutFlag(cmd, &flags.out, "save in `DIR` (default: a new folder under results/)")
	cmd.Flags().BoolVar(&flags.noSave, "no-save", false, "save nothing but the files that blocks are told to write")
	return cmd
}

func (f *runFlags) run(cmd *cobra.Command, name string) error {
	if f.noSave && f.out != "" {
		return badInput(errors.New("--out names a folder to save in, and --no-save asks for none: give one of them"))
	}
	loaded, request, err := f.experiment.load(cmd, name)
	if err != nil {
		return err
	}
	request.Shard = f.shard
	run, s, err := result.New(request, f.work.count())
	if err != nil {
		return badInput(loaded.Explain(err))
	}
	job, err := newJob(cmd, run, s, request.Points, f.work, f.output)
	if err != nil {
		return err
	}
	defer job.close()
	if !f.noSave {
		if job.folder, err = createFolder(f.out, loaded.Name, run, loaded.Resolved, f.output); err != nil {
			return badInput(err)
		}
		defer job.folder.Close()
	}
	if err := job.work(); err != nil {
		return err
	}
	return f.experiment.probe.draw(cmd, job.final, !f.noSave)
}

// createFolder stores a new run in dir, or in a new folder under results/ if that is empty.
func createFolder(dir, name string, run *result.Run, resolved string, output outputFlags) (folder *result.Folder, err error) {
	if dir == "" {
		if dir, err = newResultsFolder(name); err != nil {
			return nil, err
		}
	}
	return result.Create(dir, run, resolved, output.files(run.Result())...)
}

const resultsFolder = "results"

var unfitForFolder = regexp.MustCompile(`[^\pL\pN_-]+`)

// folderName joins a flow's name, in letters that every system takes, to what sets its run apart.
func folderName(flowName, suffix string) string {
	const longest = 60
	letters := []rune(unfitForFolder.ReplaceAllString(flowName, "-"))
	return strings.TrimLeft(string(letters[:min(len(letters), longest)])+"-"+suffix, "-")
}

func newResultsFolder(name string) (string, error) {
	if err := os.MkdirAll(resultsFolder, 0o777); err != nil {
		return "", fmt.Errorf("%w: name a folder with --out, or give --no-save", err)
	}
	stem := folderName(name, time.Now().Format("20060102-150405"))
	dir := filepath.Join(resultsFolder, stem)
	for n := 2; ; n++ {
		if err := os.Mkdir(dir, 0o777); !errors.Is(err, fs.ErrExist) {
			return dir, err
		}
		dir = filepath.Join(resultsFolder, fmt.Sprint(stem, "-", n))
	}
}

// stopFlags change a stop rule.
type stopFlags struct{ sweep.Stop }

func (f *stopFlags) add(cmd *cobra.Command) {
	addCountFlag(cmd, &f.Trials, sweep.TrialLimit, "trials", "run exactly `N` trials at each point, in place of the stop rule")
	addCountFlag(cmd, &f.Errors, sweep.TrialLimit, "errors", "stop a point once `N` trials have had errors")
	addCountFlag(cmd, &f.MaxTrials, sweep.TrialLimit, "max-trials", "stop a point after `N` trials at the latest")
	cmd.Flags().Func("precision", "stop a point once its 95% interval is within this `SHARE` of the BER, such as 0.05", func(text string) (err error) {
		f.Precision, err = parseShare(text)
		return err
	})
}

func (f *stopFlags) changes(cmd *cobra.Command) sweep.Stop {
	if f.Trials > 0 && f.Stop != (sweep.Stop{Trials: f.Trials}) {
		zerolog.Ctx(cmd.Context()).Warn().Msg("--trials takes the place of --errors, --precision and --max-trials")
	}
	return f.Stop
}
