package sweep

import (
	"fmt"
	"testing"
	"time"

	"github.com/risflow/risflow/graph"
)

// BenchmarkWorkersStayBusy measures the scheduling alone, on any number of cores: its blocks sleep in place of working.
func BenchmarkWorkersStayBusy(b *testing.B) {
	slow := hook{work: func(f *graph.Frame) error {
		time.Sleep(time.Duration(f.To-f.From) * 100 * time.Microsecond)
		return nil
	}}
	for name, points := range map[string][]Point{
		"one point":   {point(0.01, 1000, slow)},
		"three plans": {point(0.1, 1000, slow), point(0.03, 1001, slow), point(0.01, 1002, slow)},
	} {
		for _, workers := range []int{2, 8} {
			b.Run(fmt.Sprint(name, " on ", workers), func(b *testing.B) {
				var took [2]time.Duration
				for b.Loop() {
					for i, n := range []int{1, workers} {
						began := time.Now()
						if _, err := Run(b.Context(), points, Options{Stop: Stop{Errors: 200}, Workers: n}); err != nil {
							b.Fatal(err)
						}
						took[i] += time.Since(began)
					}
				}
				b.ReportMetric(float64(took[0])/float64(took[1]), "speedup")
			})
		}
	}
}
