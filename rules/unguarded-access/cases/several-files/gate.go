package gate

import "sync"

type Gate struct {
	mu   sync.Mutex
	open bool
}

func (g *Gate) Open() {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.open = true
}
