package release

import (
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/risflow/risflow/cmd/internal/fixture"
	"github.com/risflow/risflow/cmd/internal/shell"
)

// fenced matches a block of code, with the comment on the line above it if there is one.
var fenced = regexp.MustCompile("(?ms)(?:^ *<!-- (not run|file): ([^\n]+?) -->\n)?^ *```(\\w*)\n(.*?)^ *```$")

// pages returns the text of each page of the manual, by its path from the module's root.
func pages(t *testing.T) map[string]string {
	t.Helper()
	paths, _ := fs.Glob(os.DirFS(root), "*.md")
	err := fs.WalkDir(os.DirFS(root), "docs", func(path string, _ fs.DirEntry, err error) error {
		if strings.HasSuffix(path, ".md") {
			paths = append(paths, path)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	texts := map[string]string{}
	for _, path := range paths {
		texts[path] = readText(t, filepath.Join(root, path))
	}
	return texts
}

// prelude keeps runs short, by a last flag that overrides the page's own.
const prelude = `
set -eo pipefail
trap 'echo "failed near: $BASH_COMMAND" >&2' ERR
capped() {
  case " $* " in
    *" run "*" --trials"[\ =]*) command "$@" --trials 32 ;;
    *" run "*|*" resume "*) command "$@" --max-trials 32 ;;
    *) command "$@" ;;
  esac
}
risflow() { echo "+ risflow $*" >&2; capped risflow "$@"; }
go() { if [ "$1 $3" = "run run" ]; then capped go "$@"; else command go "$@"; fi; }
`

// reachesOut matches a command that would touch a device, a socket or a cluster, which a test must leave alone.
var reachesOut = regexp.MustCompile(`(?m)^.*(/dev/tty|://|--port\b|\bport=|\brisflow submit\b).*$`)

// TestManualCommands runs the sh blocks of each page in order, in an empty folder. Above a block,
//
//	<!-- not run: REASON -->  leaves it out
//	<!-- file: NAME -->       writes it to a file, for the commands after it
//
// The pages call the module's folder ~/risflow.
func TestManualCommands(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes many seconds")
	}
	fixture.Need(t, "bash", "-c", "true")
	path := filepath.Dir(binary(t)) + string(os.PathListSeparator) + os.Getenv("PATH")
	for name, text := range pages(t) {
		script := scriptOf(t, name, text)
		if script == "" {
			continue
		}
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			cmd := exec.CommandContext(t.Context(), "bash", "-c", prelude+script)
			cmd.Dir, cmd.Env = t.TempDir(), append(os.Environ(), "PATH="+path, "GOPROXY=off")
			var log strings.Builder
			cmd.Stderr = &log
			if err := cmd.Run(); err != nil {
				t.Errorf("%v\n%s\nMend the page, or put <!-- not run: REASON --> above the block.", err, &log)
			}
		})
	}
}

func scriptOf(t *testing.T, page, text string) (script string) {
	for _, match := range fenced.FindAllStringSubmatch(text, -1) {
		mark, file, language, code := match[1], match[2], match[3], match[4]
		switch {
		case mark == "file":
			script += fmt.Sprintf("printf %%s %s >%s\n", shell.Join(code), shell.Join(file))
		case mark == "" && slices.Contains([]string{"sh", "bash", "shell"}, language):
			for _, line := range reachesOut.FindAllString(code, -1) {
				if !strings.Contains(line, "--dry-run") {
					t.Errorf("%s: this needs <!-- not run: REASON --> above its block:\n%s", page, line)
					return ""
				}
			}
			script += strings.ReplaceAll(code, "~/risflow", shell.Join(root))
		}
	}
	return script
}

var (
	link       = regexp.MustCompile(`(?:\]\(|\b(?:src|href)=")([^)"\s]+)`)
	inlineCode = regexp.MustCompile("`[^`\n]*`")
	heading    = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInSlug  = regexp.MustCompile(`[^\pL\pN _-]`)
)

func TestManualLinks(t *testing.T) {
	for name, text := range pages(t) {
		prose := inlineCode.ReplaceAllString(fenced.ReplaceAllString(text, ""), "")
		for _, match := range link.FindAllStringSubmatch(prose, -1) {
			target, err := url.Parse(match[1])
			if err != nil {
				t.Errorf("%s: %v", name, err)
				continue
			}
			if target.IsAbs() {
				continue
			}
			path := filepath.Join(root, name)
			if target.Path != "" {
				path = filepath.Join(filepath.Dir(path), target.Path)
			}
			if _, err := os.Stat(path); err != nil {
				t.Errorf("%s links to %s, which is not there", name, match[1])
			} else if target.Fragment != "" && !slices.Contains(anchors(readText(t, path)), target.Fragment) {
				t.Errorf("%s links to %s, and the page has no such heading", name, match[1])
			}
		}
	}
}

// anchors names a page's headings as GitHub does.
func anchors(text string) (slugs []string) {
	for _, match := range heading.FindAllStringSubmatch(fenced.ReplaceAllString(text, ""), -1) {
		slugs = append(slugs, strings.ReplaceAll(notInSlug.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-"))
	}
	return slugs
}
