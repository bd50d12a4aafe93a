package lazy

import (
	"sync"
	"sync/atomic"
)

type Dictionary struct{ words int }

var (
	mu         sync.Mutex
	dictionary *Dictionary
)

func Shared() *Dictionary {
	if dictionary == nil { // want lazy-init-race
		mu.Lock()
		defer mu.Unlock()
		if dictionary == nil {
			dictionary = &Dictionary{}
		}
	}
	return dictionary
}

type Holder[T any] struct {
	mu    sync.Mutex
	value *T
}

func (h *Holder[T]) Get() *T {
	if h.value == nil { // want lazy-init-race
		h.mu.Lock()
		h.value = new(T)
		h.mu.Unlock()
	}
	return h.value
}

type Gate struct{ lock *sync.RWMutex }

func (g *Gate) mutex() *sync.RWMutex {
	if g.lock == nil { // want lazy-init-race
		g.lock = &sync.RWMutex{}
	}
	return g.lock
}

func (g *Gate) Pass() {
	g.mutex().RLock()
	defer g.mutex().RUnlock()
}

func NewGate(lock *sync.RWMutex) *Gate {
	g := &Gate{lock}
	if g.lock == nil {
		g.lock = &sync.RWMutex{}
	}
	return g
}

type ReadLockedFirst struct {
	mu    sync.RWMutex
	value *Dictionary
}

func (r *ReadLockedFirst) Get() *Dictionary {
	r.mu.RLock()
	value := r.value
	r.mu.RUnlock()
	if value != nil {
		return value
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.value == nil {
		r.value = &Dictionary{}
	}
	return r.value
}

type AtomicFirst struct {
	mu    sync.Mutex
	ready atomic.Bool
	value *Dictionary
}

func (a *AtomicFirst) Get() *Dictionary {
	if !a.ready.Load() {
		a.mu.Lock()
		defer a.mu.Unlock()
		if a.value == nil {
			a.value = &Dictionary{}
			a.ready.Store(true)
		}
	}
	return a.value
}

type Plain struct{ value *Dictionary }

func (p *Plain) Get() *Dictionary {
	if p.value == nil {
		p.value = &Dictionary{}
	}
	return p.value
}
