package till

import "sync"

type Till struct {
	mu    *sync.Mutex
	cents int
}

func (t *Till) Take(cents int) {
	if t.mu == nil { // want lazy-init-race
		t.mu = new(sync.Mutex)
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	t.cents += cents
}
