package garage

import "sync"

type Garage struct {
	mu   sync.Mutex
	cars int
}

func (g *Garage) Enter() {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.cars++
}

func (g *Garage) Cars() int {
	return g.cars // want unguarded-access:fix
}
