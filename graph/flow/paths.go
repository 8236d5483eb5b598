package flow

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/sweep"
	"github.com/risflow/risflow/graph/text"
)

// anchor makes the paths in a parameter's text absolute, so that it means the same from any folder.
func anchor(p graph.Param, text, dir string) string {
	switch {
	case p.Role == "", p.Role != graph.Program && isStream(text):
		return text
	case p.Role == graph.Program && p.List:
		return anchorArgument(text, dir)
	case p.Role == graph.Program:
		return anchorCommand(text, dir)
	}
	path := absolute(text, dir)
	if p.Role == graph.InputFile && isBareWord(text) && !isFile(path) {
		return text // a name that the block knows, such as that of a built-in table
	}
	return path
}

// isStream reports that a file parameter names no file: nothing, a standard stream or an address.
func isStream(text string) bool { return text == "" || text == "-" || strings.Contains(text, "://") }

var unsafeInName = regexp.MustCompile(`[^\pL\pN=._+-]+`)

// fileTag names a point within a file's name, as in _snr_db=10.
func fileTag(point sweep.Point, byCurve, bySweep bool) (tag string) {
	if byCurve {
		tag = "_" + point.Curve
	}
	for _, p := range point.Params {
		if p.Swept && bySweep {
			tag += "_" + p.Name + "=" + filepath.Base(p.Text())
		}
	}
	return fmt.Sprintf("%.100s", unsafeInName.ReplaceAllString(tag, "_"))
}

// tagPath puts a tag before a path's extension. It leaves streams, pipes and devices as they are.
func tagPath(path, tag string) string {
	if info, err := os.Stat(path); isStream(path) || err == nil && !info.Mode().IsRegular() {
		return path
	}
	return strings.TrimSuffix(path, filepath.Ext(path)) + tag + filepath.Ext(path)
}

// commandWords leaves a quote that is not closed for the block to refuse.
func commandWords(command string) (words []string) {
	split, _ := text.SplitCommand(command)
	for _, word := range split {
		words = append(words, word.Text)
	}
	return words
}

// programFiles lists the files that an anchored command names. An interpreter is no part of the
// experiment, so the first word counts only if no other file follows.
func programFiles(words []string) []string {
	files := slices.DeleteFunc(slices.Clone(words), func(word string) bool { return !filepath.IsAbs(word) || !isFile(word) })
	if len(files) > 1 && files[0] == words[0] {
		return files[1:]
	}
	return files
}

// anchorCommand anchors the words of a command line that name files, such as a script.
// The rest of the line stays as it was typed, since a shell may read it.
func anchorCommand(command, dir string) string {
	words, _ := text.SplitCommand(command)
	for _, word := range slices.Backward(words) {
		path := anchorArgument(word.Text, dir)
		switch {
		case path == word.Text:
			continue
		case strings.Contains(path, "'"):
			path = `"` + path + `"`
		case strings.ContainsAny(path, " \t\"\\"):
			path = "'" + path + "'"
		}
		command = command[:word.Start] + path + command[word.End:]
	}
	return command
}

func anchorArgument(word, dir string) string {
	if path := absolute(word, dir); !isBareWord(word) && isFile(path) {
		return path
	}
	return word
}

func absolute(path, dir string) string {
	if rest, ok := strings.CutPrefix(path, "~/"); ok {
		if home, err := os.UserHomeDir(); err == nil {
			path, dir = rest, home
		}
	}
	if !filepath.IsAbs(path) {
		path = filepath.Join(dir, path)
	}
	if full, err := filepath.Abs(path); err == nil {
		return full
	}
	return path
}

func isBareWord(text string) bool { return !strings.ContainsAny(text, `./\`) }

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}

func unquote(text string) string {
	if len(text) > 1 && text[0] == text[len(text)-1] && strings.ContainsAny(text[:1], `"'`) {
		if inner := text[1 : len(text)-1]; !strings.Contains(inner, text[:1]) {
			return inner
		}
	}
	return text
}
