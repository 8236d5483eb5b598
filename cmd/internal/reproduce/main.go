// Reproduce runs every figure of the four papers, measures their claims, and writes docs/claims.md and the gallery.
//
//	go run ./cmd/internal/reproduce          the figures, the claims and the gallery
//	go run ./cmd/internal/reproduce -cost    only docs/complexity.md, whose timings need a quiet machine
//
// A finished run is kept if its flow is unchanged. After a change to a block, give -fresh.
package main

import (
	"context"
	"errors"
	"flag"
	"os"
	"os/signal"
	"path/filepath"
	"time"

	"github.com/rs/zerolog"
	"github.com/rs/zerolog/log"

	"github.com/risflow/risflow/graph/result"
)

type options struct {
	out, docs string
	maxTrials int64 // 0 leaves each run its own cap
	fresh     bool
}

func main() {
	becomeRisflowIfChild()
	var o options
	flag.StringVar(&o.out, "out", filepath.Join("results", "reproduce"), "`folder` for the runs")
	flag.StringVar(&o.docs, "docs", "", "`folder` for the pages (default docs, or with -max-trials the runs' folder)")
	flag.Int64Var(&o.maxTrials, "max-trials", 0, "cap every point at `N` trials, for a rough table")
	flag.BoolVar(&o.fresh, "fresh", false, "keep no earlier run")
	cost := flag.Bool("cost", false, "only time the blocks, and write complexity.md")
	flag.Parse()
	log.Logger = log.Output(zerolog.ConsoleWriter{
		Out: os.Stderr, NoColor: true, PartsExclude: []string{zerolog.TimestampFieldName, zerolog.LevelFieldName},
	})
	if flag.NArg() > 0 || o.maxTrials < 0 {
		flag.Usage()
		os.Exit(2)
	}
	if o.docs == "" {
		if o.docs = "docs"; o.maxTrials > 0 {
			o.docs = o.out
		}
	}

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	var err error
	if *cost {
		err = o.writeCosts(ctx, 300*time.Millisecond)
	} else {
		err = o.reproduce(ctx, o.run)
	}
	stop()
	if err != nil {
		log.Fatal().Msg("reproduce: " + err.Error())
	}
}

func (o options) reproduce(ctx context.Context, run runner) error {
	r, err := o.runAll(ctx, run)
	if err != nil {
		return err
	}
	papers := []*paper{rgnimClaims(r), mimoClaims(r), kmeansClaims(r), cimClaims(r)}
	if r.err != nil {
		return r.err
	}
	return errors.Join(o.writePage("claims.md", claimsPage(papers)), o.writeGallery())
}

func (o options) writePage(name, text string) error {
	path := filepath.Join(o.docs, name)
	err := os.MkdirAll(filepath.Dir(path), 0o777)
	if err == nil {
		err = result.WriteFile(path, []byte(text))
	}
	if err == nil {
		log.Info().Msg("wrote " + path)
	}
	return err
}
