package relay

import (
	"sync"
	"sync/atomic"
)

type Relay struct {
	mu     sync.Mutex
	target string
	route  []string
	sent   int32
	failed int32
}

func (r *Relay) Point(target string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.target = target
	r.route = append(r.route, target)
	atomic.AddInt32(&r.sent, 1)
	atomic.AddInt32(&r.failed, 1)
}

func (r *Relay) Name() string   { return "relay" }
func (r *Relay) Target() string { return r.target } // want unguarded-access
func (r *Relay) Kind() string   { return "a" }

// Locking this whole method would deadlock in Point.
func (r *Relay) Retry() {
	r.Point(r.route[0]) // want unguarded-access:unsure
}

func (r *Relay) Health() int32 {
	return 100 - 2*r.failed // want unguarded-access:fix
}

func (r *Relay) IsIdle() bool  { return r.sent == 0 } // want unguarded-access:fix
func (r *Relay) IsRelay() bool { return true }
