package storage

import "sync"

type Visits struct {
	mu   *sync.Mutex
	seen map[string]bool
}

// Nothing here goes on to lock, so this is a step before use.
func (v *Visits) Prepare() {
	if v.mu == nil {
		v.mu = &sync.Mutex{}
	}
}

func (v *Visits) Add(url string) {
	v.mu.Lock()
	defer v.mu.Unlock()
	v.seen[url] = true
}
