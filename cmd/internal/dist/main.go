// Dist builds an archive of risflow for each system into dist/, with their checksums.
// It is run from the module's root, by make dist, and needs only Go.
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"path/filepath"
)

const dist = "dist"

func main() {
	log.SetFlags(0)
	if err := buildAll(); err != nil {
		log.Fatal("dist: ", err)
	}
}

func buildAll() error {
	if err := os.MkdirAll(dist, 0o777); err != nil {
		return err
	}
	var sums []byte
	for _, system := range []string{"linux", "darwin", "windows"} {
		for _, arch := range []string{"amd64", "arm64"} {
			name, archive, err := target{system, arch}.archive()
			if err != nil {
				return err
			}
			if err := os.WriteFile(filepath.Join(dist, name), archive, 0o666); err != nil {
				return err
			}
			log.Print(filepath.Join(dist, name))
			sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(archive), name)
		}
	}
	return os.WriteFile(filepath.Join(dist, "SHA256SUMS"), sums, 0o666)
}

type target struct{ system, arch string }

func (t target) runGo(args ...string) (string, error) {
	cmd := exec.Command("go", args...)
	cmd.Env, cmd.Stderr = append(os.Environ(), "GOOS="+t.system, "GOARCH="+t.arch, "CGO_ENABLED=0"), os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("go %s for %s/%s: %w", args[0], t.system, t.arch, err)
	}
	return string(out), nil
}

// archive returns a file's name and content. It unpacks into one folder.
func (t target) archive() (name string, content []byte, err error) {
	stage, err := os.MkdirTemp("", "risflow-dist")
	if err != nil {
		return "", nil, err
	}
	defer os.RemoveAll(stage)
	name = "risflow-" + t.system + "-" + t.arch
	if err := t.fill(filepath.Join(stage, name)); err != nil {
		return "", nil, err
	}
	var packed bytes.Buffer
	if t.system == "windows" {
		files := zip.NewWriter(&packed)
		name, err = name+".zip", errors.Join(files.AddFS(os.DirFS(stage)), files.Close())
	} else {
		name, err = name+".tar.gz", writeTarGz(&packed, stage)
	}
	return name, packed.Bytes(), err
}

func writeTarGz(w io.Writer, dir string) error {
	compressed := gzip.NewWriter(w)
	files := tar.NewWriter(compressed)
	return errors.Join(files.AddFS(os.DirFS(dir)), files.Close(), compressed.Close())
}

// fill puts the program, the manual and the notices in a folder.
func (t target) fill(dir string) error {
	readme, err := os.ReadFile("README.md")
	if err != nil {
		return err
	}
	notices, err := t.notices()
	if err != nil {
		return err
	}
	if _, err := t.runGo("build", "-trimpath", "-ldflags=-s", "-o", dir+string(filepath.Separator), "./cmd/risflow"); err != nil {
		return err
	}
	return errors.Join(
		os.WriteFile(filepath.Join(dir, "README.md"), readme, 0o666),
		os.WriteFile(filepath.Join(dir, "THIRD-PARTY-NOTICES.txt"), notices, 0o666),
		os.CopyFS(filepath.Join(dir, "docs"), os.DirFS("docs")),
	)
}
