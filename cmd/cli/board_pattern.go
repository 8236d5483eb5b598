package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"

	"github.com/risflow/risflow/graph/text"
	"github.com/risflow/risflow/hw"
)

// patternFlags are the ways to give one pattern.
type patternFlags struct{ hex, file, steer, focus string }

func newPatternFlags(cmd *cobra.Command) *patternFlags {
	f := &patternFlags{}
	cmd.Flags().StringVar(&f.hex, "pattern", "", "the pattern, as `0xHEX`; the top-left element is the top bit")
	cmd.Flags().StringVar(&f.file, "file", "", "a `file` with the pattern, in hex or as a grid of states")
	cmd.Flags().StringVar(&f.steer, "steer", "", "steer to `AZ[,EL[,M]]`: degrees right and up, seen from the front, and metres")
	cmd.Flags().StringVar(&f.focus, "focus", "", "focus on `X,Y,Z`: metres right, up and in front")
	return f
}

// pattern returns the pattern that the flags give. Its errors are bad input.
func (f *patternFlags) pattern(cmd *cobra.Command, scene hw.Scene) (hw.Pattern, error) {
	steered := func(value string, parse func(string) (hw.Place, error)) (hw.Pattern, error) {
		target, err := parsePasted(value, parse)
		if err != nil {
			return nil, err
		}
		zerolog.Ctx(cmd.Context()).Info().Msgf("steering at %.6g GHz from (%v) to (%v)", scene.FrequencyHz/1e9, scene.Transmitter, target)
		return scene.Steer(target), nil
	}
	ways := map[string]func() (hw.Pattern, error){
		"pattern": func() (hw.Pattern, error) { return scene.Layout.ParseHex(f.hex) },
		"file":    func() (hw.Pattern, error) { return readOnePattern(f.file, scene.Layout) },
		"steer":   func() (hw.Pattern, error) { return steered(f.steer, hw.ParsePlace) },
		"focus":   func() (hw.Pattern, error) { return steered(f.focus, hw.ParsePoint) },
	}
	var given []string
	for name := range ways {
		if cmd.Flags().Changed(name) {
			given = append(given, name)
		}
	}
	if len(given) != 1 {
		return nil, badInput(errors.New("give one of --pattern, --file, --steer and --focus"))
	}
	p, err := ways[given[0]]()
	if err != nil {
		return nil, badInput(fmt.Errorf("--%s: %w", given[0], err))
	}
	return p, nil
}

func readPatterns(path string, layout hw.Layout) ([]hw.Pattern, error) {
	content, err := text.ReadFile(path)
	if err != nil {
		return nil, err
	}
	patterns, err := layout.ReadPatterns(strings.NewReader(content))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return patterns, nil
}

func readOnePattern(path string, layout hw.Layout) (hw.Pattern, error) {
	patterns, err := readPatterns(path, layout)
	if err != nil {
		return nil, err
	}
	if len(patterns) > 1 {
		return nil, fmt.Errorf("%s holds %d patterns, not one; `risflow board play` takes a sequence", path, len(patterns))
	}
	return patterns[0], nil
}

// drawPattern shows a pattern as it is seen from the front.
func drawPattern(layout hw.Layout, p hw.Pattern) string {
	var picture strings.Builder
	for element, state := range p {
		if layout.Bits == 1 {
			picture.WriteString([]string{" .", " #"}[state])
		} else {
			fmt.Fprintf(&picture, " %*d", len(fmt.Sprint(layout.States()-1)), state)
		}
		if (element+1)%layout.Columns == 0 {
			picture.WriteByte('\n')
		}
	}
	return picture.String()
}
