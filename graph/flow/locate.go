package flow

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/text"
)

// source is the text of a flow or figure, and where it is from.
type source struct {
	name string // with no folder or extension
	file string // as errors show it
	dir  string // its folder; empty for a shipped one, whose paths start from the working folder
	text string
}

// Names lists the flows in a folder of shipped flows, as [Load] takes them: those at the top first.
func Names(shipped fs.FS) (names []string) {
	if shipped == nil {
		return nil
	}
	for _, pattern := range []string{"*.yaml", "*/*.yaml"} {
		files, _ := fs.Glob(shipped, pattern) // it fails only on a bad pattern
		for i := range files {
			files[i] = strings.TrimSuffix(files[i], ".yaml")
		}
		names = append(names, slices.Sorted(slices.Values(files))...)
	}
	return names
}

// locate finds a flow by its shipped name, or by its path from the file that names it.
func locate(name string, from source, shipped fs.FS) (source, error) {
	if name == "" {
		return source{}, errors.New("the flow's name is empty")
	}
	names := Names(shipped)
	slashed := filepath.ToSlash(name)
	if i := slices.IndexFunc(names, func(s string) bool { return strings.EqualFold(s, slashed) }); i >= 0 {
		slashed = names[i]
		data, err := fs.ReadFile(shipped, slashed+".yaml")
		if err != nil {
			return source{}, err
		}
		decoded, err := text.Decode(data)
		return source{name: path.Base(slashed), file: "flows/" + slashed + ".yaml", text: decoded}, err
	}
	file := name
	if !filepath.IsAbs(name) && from.dir != "" {
		file = filepath.Join(filepath.Dir(from.file), name)
	}
	for _, extension := range []string{"", ".yaml", ".yml"} {
		if isFile(file + extension) {
			file += extension
			break
		}
	}
	// No character takes more than four bytes, so such a file need not be read to be refused.
	if info, err := os.Stat(file); err == nil && !info.IsDir() && info.Size() > 4*maxFileBytes {
		return source{}, fmt.Errorf("%s: the file is larger than the limit of %d MiB", file, maxFileBytes>>20)
	}
	decoded, err := text.ReadFile(file)
	if errors.Is(err, fs.ErrNotExist) {
		return source{}, notFound(name, file, names)
	}
	base := filepath.Base(file)
	return source{strings.TrimSuffix(base, filepath.Ext(base)), file, absolute(filepath.Dir(file), ""), decoded}, err
}

func notFound(name, file string, shipped []string) error {
	stem := strings.TrimSuffix(filepath.Base(name), filepath.Ext(name))
	if i := slices.IndexFunc(shipped, func(s string) bool { return path.Base(s) == stem }); i >= 0 {
		if stem != name {
			return fmt.Errorf("%s: no such file: for the shipped flow, write %s", file, shipped[i])
		}
		return graph.UnknownName("flow", name, shipped[i:i+1])
	}
	if filepath.Ext(name) == "" && shipped != nil {
		return graph.UnknownName("flow", name, shipped)
	}
	near := slices.Clone(shipped)
	entries, _ := os.ReadDir(filepath.Dir(file))
	for _, entry := range entries {
		if extension := strings.ToLower(filepath.Ext(entry.Name())); extension == ".yaml" || extension == ".yml" {
			near = append(near, filepath.Join(filepath.Dir(name), entry.Name()))
		}
	}
	if near == nil {
		return fmt.Errorf("%s: no such file", file)
	}
	return fmt.Errorf("%s: no such file: %w", file, graph.UnknownName("flow", name, near))
}
