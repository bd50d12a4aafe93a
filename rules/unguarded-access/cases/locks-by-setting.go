package routes

import "sync"

type Table struct {
	mu      sync.Mutex
	dynamic bool
	sorted  bool
	routes  []string
	hits    map[string]int
}

func (t *Table) Add(route string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.routes = append(t.routes, route)
	t.hits[route] = 0
	t.sorted = false
}

// Routes change while it serves only where the setting is on.
func (t *Table) Count() int {
	if !t.dynamic {
		return len(t.routes)
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	return len(t.routes)
}

func (t *Table) IsSorted() bool {
	if t.sorted { // want unguarded-access:fix
		return true
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	return len(t.routes) < 2
}

// The only way here holds the lock, two calls up.
func (t *Table) Hits(route string) int { return t.hits[route] }

func describe(t *Table) int { return t.Hits("/") }

func (t *Table) Report() int {
	t.mu.Lock()
	defer t.mu.Unlock()
	return describe(t)
}
