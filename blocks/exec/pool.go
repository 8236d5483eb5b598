package exec

import "sync"

// pool holds the idle children of one command. A block takes one for each frame, so the points of a sweep
// share them, and there are never more than there are workers: a trained model is slow to load, and large.
type pool struct {
	mu    sync.Mutex
	idle  []*child
	users int
}

func (p *pool) join() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.users++
}

// take returns nil if no child is idle.
func (p *pool) take() (c *child) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if last := len(p.idle) - 1; last >= 0 {
		c, p.idle = p.idle[last], p.idle[:last]
	}
	return c
}

func (p *pool) put(c *child) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.idle = append(p.idle, c)
}

// leave closes the children once no block is left to use them.
func (p *pool) leave() {
	var closing sync.WaitGroup
	defer closing.Wait()
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.users--; p.users == 0 {
		for _, c := range p.idle {
			closing.Go(c.close)
		}
		p.idle = nil
	}
}
