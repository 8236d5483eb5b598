package report

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/risflow/risflow/cmd/internal/fixture"
	"github.com/risflow/risflow/cmd/internal/shell"
)

type browser struct {
	*testing.T
	ctx context.Context
}

func open(t *testing.T, url string) browser {
	fixture.Need(t, "chromium", "--version")
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath("chromium"), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-background-networking", true),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-sync", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	b := browser{t, ctx}
	b.do(chromedp.EmulateViewport(1200, 900), chromedp.Navigate(url))
	return b
}

func (b browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.Fatal(err)
	}
}

func evaluate[T any](b browser, expression string) T {
	b.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](expression))
	if err != nil {
		b.Fatalf("%s: %v", expression, err)
	}
	return value
}

// expect waits until an expression is true.
func (b browser) expect(format string, args ...any) {
	b.Helper()
	expression := fmt.Sprintf(format, args...)
	for deadline := time.Now().Add(30 * time.Second); !evaluate[bool](b, expression); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			b.Fatalf("never true: %s", expression)
		}
	}
}

func (b browser) expectText(selector, text string) {
	b.Helper()
	b.expect(`[...document.querySelectorAll(%q)].some(e => e.textContent.includes(%q))`, selector, text)
}

func (b browser) hover(selector string) {
	at := evaluate[[]float64](b, fmt.Sprintf(`(r => [r.x + r.width/2, r.y + r.height/2])(document.querySelector(%q).getBoundingClientRect())`, selector))
	b.do(chromedp.MouseEvent("mouseMoved", at[0], at[1]))
}

func (b browser) screenshot(dir string) {
	data, err := chromedp.Run(b.ctx, chromedp.FullScreenshot(100))
	if err == nil {
		err = os.WriteFile(filepath.Join(dir, "screenshot.png"), data, 0o666)
	}
	if err != nil {
		b.Fatal(err)
	}
}

const idealIsHidden = `!document.querySelector("[data-curve=ideal] path").getBoundingClientRect().width`

func TestReportInChromium(t *testing.T) {
	dir, r := fixture.Folder(t), sample()
	if err := Write(dir, r); err != nil {
		t.Fatal(err)
	}
	b := open(t, "file:///"+strings.TrimPrefix(filepath.ToSlash(filepath.Join(dir, reportFile)), "/"))
	for _, selector := range []string{"title", "h1", "#toggles span", "#notes li", "#results td", ".wire title"} {
		b.expectText(selector, fixture.Hostile)
	}
	b.expectText("#command", shell.Join(r.Command...))
	b.expect(`window.ran === undefined && document.scripts.length === 1 && performance.getEntriesByType("resource").length === 0`)
	b.expect(`document.querySelectorAll("#results tbody tr").length === %d`, len(r.Rows))
	b.expect(`document.querySelectorAll(".block").length === %d`, len(r.Diagram.Blocks))
	b.expect(`[...document.images].filter(image => image.naturalWidth > 0).length === 2`)

	b.hover("[data-curve=ideal] .spot")
	b.expectText("#tip:not([hidden])", "ideal\nSNR (dB): 0\nBit error rate: 7.865e-02 (95%: ")
	b.screenshot(dir)
	b.do(chromedp.Click(chromedp.CSS("input[value=ideal]")))
	b.expect(idealIsHidden)
	b.do(chromedp.Click(chromedp.CSS("input[value=ideal]")))
	b.expect("!" + idealIsHidden)

	b.do(chromedp.EmulateViewport(400, 800))
	b.expect(`document.documentElement.scrollWidth <= 400`)
}

func TestLivePageInChromium(t *testing.T) {
	r := sample()
	r.Title = "A live run"
	var rows atomic.Int64
	s, err := Serve(func() Live {
		now := Live{Result: *r, Done: float64(rows.Load()) / 40, Elapsed: 20 * time.Second, Left: 80 * time.Second}
		now.Rows = r.Rows[:rows.Load()]
		return now
	})
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close(nil)
	b := open(t, s.URL)
	b.expectText("#progress", "0% done in 20s, about 1m20s left")
	b.expectText("#profile tr", "fading70.0%")

	rows.Store(16)
	b.expect(`document.querySelectorAll("[data-curve]").length === 2`)
	b.do(chromedp.Click(chromedp.CSS("input[value=ideal]")))
	rows.Store(28)
	b.expect(`document.querySelectorAll("[data-curve]").length === 3 && window.ran === undefined`)
	b.expect(idealIsHidden + ` && !document.querySelector("input[value=ideal]").checked`)
	b.screenshot(fixture.Folder(t))

	s.Close(r)
	b.expectText("#progress", "Finished.")
	b.expect(`document.querySelectorAll("#results tbody tr").length === %d`, len(r.Rows))
}
