package vec

import (
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sys/cpu"
)

// haveAssembly is a constant so that other architectures compile no call to the assembly.
const haveAssembly = runtime.GOARCH == "amd64"

// The levels, each of which needs all that the one before it needs.
const (
	portable = iota
	avx2
	avx512
)

const levelVariable = "RISFLOW_KERNELS"

var (
	levelNames        = []string{"portable", "avx2", "avx512"}
	level, levelError = findLevel(os.Getenv(levelVariable), bestLevel())
)

func bestLevel() int {
	x := &cpu.X86
	switch {
	case !haveAssembly || !x.HasAVX2 || !x.HasFMA || !x.HasAES:
		return portable
	case x.HasAVX512F && x.HasAVX512DQ && x.HasAVX512BW && x.HasAVX512VL && x.HasAVX512VAES && x.HasAVX512VPOPCNTDQ:
		return avx512
	}
	return avx2
}

// findLevel gives the named level, or else the best.
func findLevel(name string, best int) (int, error) {
	found := slices.Index(levelNames, name)
	choices := strings.Join(levelNames[:best+1], ", ")
	switch {
	case name == "":
		return best, nil
	case found < 0:
		return best, fmt.Errorf("%s: unknown kernel level %q; this processor runs %s", levelVariable, name, choices)
	case found > best:
		return best, fmt.Errorf("%s: this processor cannot run the %s kernels; it runs %s", levelVariable, name, choices)
	}
	return found, nil
}

// Level names the kernels in use: "avx512", "avx2" or "portable". It is the best that the processor runs, unless the
// environment variable RISFLOW_KERNELS names another.
func Level() string { return levelNames[level] }

// CheckLevel reports a value of RISFLOW_KERNELS that is unknown, or that the processor cannot run.
func CheckLevel() error { return levelError }

// Levels lists the levels that the processor runs, best first.
func Levels() []string {
	names := slices.Clone(levelNames[:bestLevel()+1])
	slices.Reverse(names)
	return names
}

// UseLevel switches to one of [Levels] until restore is called. It is for tests: no kernel may be running meanwhile.
func UseLevel(name string) (restore func()) {
	next, err := findLevel(name, bestLevel())
	if err != nil {
		panic(err)
	}
	previous := level
	level = next
	return func() { level = previous }
}
