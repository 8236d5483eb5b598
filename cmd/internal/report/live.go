package report

import (
	"bytes"
	"context"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"time"

	"github.com/risflow/risflow/graph/result"
)

const (
	// freshFor is the least time that a page is reused, so that many viewers cost no more than one.
	freshFor = 300 * time.Millisecond
	// lastPoll is how long after a request a page that is still open will have asked again.
	lastPoll = 3 * time.Second
)

// Live is a run under way.
type Live struct {
	result.Result
	Done          float64 // the share of the work, from 0 to 1: an estimate under a stop rule
	Elapsed, Left time.Duration
}

// Server shows a run under way. It listens on loopback only, and no request changes anything.
type Server struct {
	URL string

	server *http.Server
	live   func() Live

	mu      sync.Mutex
	final   *result.Result
	html    []byte
	staleAt time.Time
	askedAt time.Time
	asked   chan struct{} // signalled when a page asks for the final result
}

// progress is the line that tells how far a run is.
type progress struct {
	Done  float64
	Text  string
	Ended bool
}

// Serve serves the live page at a free port. It calls live from other goroutines, one call at a time.
func Serve(live func() Live) (*Server, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return nil, fmt.Errorf("serving the live page: %w", err)
	}
	s := &Server{URL: "http://" + listener.Addr().String() + "/", live: live, asked: make(chan struct{}, 1)}
	s.server = &http.Server{Handler: http.HandlerFunc(s.answer), ReadHeaderTimeout: 10 * time.Second}
	go func() { _ = s.server.Serve(listener) }() // the run goes on whatever happens to its page
	return s, nil
}

// isLoopback takes any port, since an SSH tunnel may change it.
func isLoopback(hostAndPort string) bool {
	host := (&url.URL{Host: hostAndPort}).Hostname()
	return strings.EqualFold(host, "localhost") || net.ParseIP(host).IsLoopback()
}

func (s *Server) answer(w http.ResponseWriter, request *http.Request) {
	switch {
	case !isLoopback(request.Host):
		// Another site could otherwise point its own name at this machine, and read the page.
		http.Error(w, "open this page as localhost or 127.0.0.1", http.StatusForbidden)
	case request.Method != http.MethodGet:
		w.Header().Set("Allow", http.MethodGet)
		http.Error(w, "this page is read-only", http.StatusMethodNotAllowed)
	case request.URL.Path != "/":
		http.NotFound(w, request)
	default:
		html, err := s.render()
		if err != nil {
			http.Error(w, err.Error(), http.StatusInternalServerError)
			return
		}
		w.Header().Set("Content-Type", "text/html; charset=utf-8")
		w.Header().Set("Cache-Control", "no-store")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("X-Frame-Options", "DENY")
		_, _ = w.Write(html) // the viewer may have left
	}
}

func (s *Server) render() ([]byte, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.askedAt = time.Now()
	if s.final != nil && len(s.asked) == 0 {
		s.asked <- struct{}{}
	}
	if s.askedAt.Before(s.staleAt) {
		return s.html, nil
	}
	var html bytes.Buffer
	if err := s.page().write(&html); err != nil {
		return nil, err
	}
	// A large page is redrawn less often, so that watching takes at most a tenth of a core.
	s.html, s.staleAt = html.Bytes(), time.Now().Add(max(freshFor, 9*time.Since(s.askedAt)))
	return s.html, nil
}

func (s *Server) page() *page {
	if s.final != nil {
		p := newPage(s.final, figure(s.final))
		p.Progress = &progress{1, "Finished.", true}
		if s.final.Unfinished {
			p.Progress = &progress{s.live().Done, "Stopped.", true}
		}
		return p
	}
	now := s.live()
	now.Unfinished = false // the progress line says so
	p := newPage(&now.Result, figure(&now.Result))
	p.Progress = &progress{Done: now.Done, Text: fmt.Sprintf("%.0f%% done in %v", 100*now.Done, now.Elapsed.Round(time.Second))}
	if now.Left > 0 {
		p.Progress.Text += fmt.Sprintf(", about %v left", max(now.Left.Round(time.Second), time.Second))
	}
	return p
}

// Close stops serving. Given a final result, it first waits a moment for any open page to fetch it.
func (s *Server) Close(final *result.Result) {
	s.mu.Lock()
	s.final, s.staleAt = final, time.Time{}
	wait := time.Until(s.askedAt.Add(lastPoll))
	s.mu.Unlock()
	if final != nil {
		select {
		case <-s.asked:
		case <-time.After(wait):
		}
	}
	ctx, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	if s.server.Shutdown(ctx) != nil {
		_ = s.server.Close() // drops viewers that are slow to read
	}
}
