package mirror

import "sync"

type Mirror struct {
	fetching sync.Mutex
	mu       sync.Mutex
	hits     int
	size     int
}

// This lock lets one fetch run at a time. It is not there for what the fetch changes, calls further down.
func (m *Mirror) Fetch(size int) {
	m.fetching.Lock()
	defer m.fetching.Unlock()
	m.merge(size)
}

func (m *Mirror) merge(size int) { m.store(size) }
func (m *Mirror) store(size int) { m.size = size }
func (m *Mirror) Size() int      { return m.size }

func (m *Mirror) Hit() {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.hits++
}

type Remote struct {
	mu     sync.RWMutex
	handle string
}

func (r *Remote) Close() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.handle = ""
}

func (r *Remote) Read() int {
	r.mu.RLock()
	defer r.mu.RUnlock()
	return r.readInParts()
}

// The results come only after the requests, so the first goroutine is over before the caller unlocks.
func (r *Remote) readInParts() int {
	requests, results := make(chan string), make(chan int)
	go func() {
		defer close(requests)
		requests <- r.handle
	}()
	go func() {
		total := 0
		for request := range requests {
			total += len(request)
		}
		results <- total
	}()
	return <-results
}

func (r *Remote) Announce(to chan<- string) {
	r.mu.RLock()
	defer r.mu.RUnlock()
	r.announce(to)
}

func (r *Remote) announce(to chan<- string) {
	go func() {
		to <- r.handle // want unguarded-access
	}()
}
