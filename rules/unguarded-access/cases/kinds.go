package roster

import (
	"slices"
	"sync"
	"sync/atomic"
)

type Roster struct {
	mu      sync.RWMutex
	club    string
	captain string
	lookups int
	scores  map[string]int
	order   []string
	limits  struct{ size int }
	joined  int64
	left    int64
}

func New(club string) *Roster {
	r := &Roster{club: club}
	r.scores = map[string]int{}
	r.captain = "nobody"
	return r
}

func (r *Roster) Join(name string) {
	atomic.AddInt64(&r.joined, 1)
	r.mu.Lock()
	defer r.mu.Unlock()
	r.captain = r.club + name
	r.scores[name] = 0
	r.order = append(r.order, name)
	r.limits.size++
}

func (r *Roster) Leave() { atomic.AddInt64(&r.left, 1) }

func (r *Roster) Demote() {
	r.captain = "" // want unguarded-access:fix
}

func (r *Roster) Size() int { return r.limits.size } // want unguarded-access:fix

func (r *Roster) Score(name string) int {
	r.mu.RLock()
	defer r.mu.RUnlock()
	r.lookups++ // want unguarded-access:fix
	return r.scores[name]
}

func (r *Roster) Scores() map[string]int {
	r.mu.RLock()
	defer r.mu.RUnlock()
	return r.scores // want unguarded-access
}

func (r *Roster) Joined() int64 {
	return r.joined // want unguarded-access:fix
}

func (r *Roster) ResetLeft() {
	r.left = 0 // want unguarded-access
}

func (r *Roster) Order() []string {
	r.mu.RLock()
	defer r.mu.RUnlock()
	return slices.Clone(r.order)
}

func (r *Roster) Captain() string {
	r.mu.RLock()
	defer r.mu.RUnlock()
	return r.captain
}

func (r *Roster) Club() string { return r.club }
