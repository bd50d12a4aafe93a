package main

import "sync"

type Atlas struct{ pages int }

var shared *Atlas

func sharedAtlas() *Atlas {
	if shared == nil { // want lazy-init-race
		shared = &Atlas{pages: 90}
	}
	return shared
}

type Library struct {
	index   map[string]int
	opened  bool
	shelves int

	once   sync.Once
	byOnce *Atlas

	mu     sync.Mutex
	byLock *Atlas
}

func (l *Library) Index() map[string]int {
	if l.index != nil { // want lazy-init-race
		return l.index
	}
	l.index = map[string]int{"maps": 3}
	return l.index
}

func (l *Library) Open() {
	if !l.opened { // want lazy-init-race
		l.shelves = 12
		l.opened = true
	}
}

func (l *Library) ByOnce() *Atlas {
	l.once.Do(func() {
		if l.byOnce == nil {
			l.byOnce = &Atlas{}
		}
	})
	return l.byOnce
}

func (l *Library) ByLock() *Atlas {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.byLock == nil {
		l.byLock = &Atlas{}
	}
	return l.byLock
}

var warmed *Atlas

func warmedAtlas() *Atlas {
	if warmed == nil {
		warmed = &Atlas{}
	}
	return warmed
}

func twice(work func()) {
	var wg sync.WaitGroup
	wg.Go(work)
	wg.Go(work)
	wg.Wait()
}

func main() {
	l := &Library{}
	twice(func() { sharedAtlas() })
	twice(func() { l.Index() })
	twice(l.Open)
	twice(func() { l.ByOnce() })
	twice(func() { l.ByLock() })
	warmedAtlas()
	twice(func() { warmedAtlas() })
}
