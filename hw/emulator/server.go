package emulator

import (
	"context"
	"io"
	"net"
	"sync"
)

// handler serves one connection. Its reads fail once the context has ended.
type handler func(ctx context.Context, conn io.ReadWriter)

type clients bool

const (
	oneAtATime clients = false
	manyAtOnce clients = true
)

// server owns the goroutines and descriptors of one emulated device.
type server struct {
	ctx     context.Context
	stop    context.CancelFunc
	running sync.WaitGroup
}

func newServer() *server {
	ctx, stop := context.WithCancel(context.Background())
	return &server{ctx: ctx, stop: stop}
}

func (s *server) close() {
	s.stop()
	s.running.Wait()
}

// run serves a connection and then closes it.
func (s *server) run(serve handler, conn io.ReadWriteCloser) {
	ctx, end := context.WithCancel(s.ctx)
	defer end()
	s.closeWhenDone(ctx, conn)
	serve(ctx, conn)
}

func (s *server) closeWhenDone(ctx context.Context, c io.Closer) {
	s.running.Go(func() {
		<-ctx.Done()
		_ = c.Close()
	})
}

// onLoopback serves on a free port of this computer alone, and returns its address.
func (s *server) onLoopback(serve handler, accept clients) (string, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return "", err
	}
	s.closeWhenDone(s.ctx, listener)
	s.running.Go(func() {
		for {
			conn, err := listener.Accept()
			switch {
			case err != nil:
				return
			case accept == manyAtOnce:
				s.running.Go(func() { s.run(serve, conn) })
			default:
				s.run(serve, conn)
			}
		}
	})
	return listener.Addr().String(), nil
}
