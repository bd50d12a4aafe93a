package lib

import (
	"sort"
	"sync"
)

type quota struct {
	sync.Mutex
	users int
}

func (q *quota) use() {
	q.Lock()
	defer q.Unlock()
	q.users++
}

type tenant struct{ *quota }

type Session struct {
	*quota
	owner  *Registry
	tenant *tenant
}

type Registry struct {
	mu      sync.Mutex
	tenants map[string]*tenant
}

func (r *Registry) find(name string) *tenant {
	r.mu.Lock()
	defer r.mu.Unlock()
	t := r.tenants[name]
	t.use()
	return t
}

// A session's quota is never locked under the registry's lock. A tenant's is.
func (s *Session) Bind(name string) {
	s.Lock()
	defer s.Unlock()
	s.tenant = s.owner.find(name)
}

type Pane struct {
	mu   sync.Mutex
	text string
}

func (p *Pane) CopyFrom(other *Pane) {
	p.mu.Lock()
	defer p.mu.Unlock()
	other.mu.Lock()
	defer other.mu.Unlock()
	p.text = other.text
}

type Screen struct{ mu sync.Mutex }

// The screen's lock keeps two copies apart.
func (s *Screen) Mirror(to, from *Pane) {
	s.mu.Lock()
	defer s.mu.Unlock()
	to.CopyFrom(from)
}

type alarm struct {
	mu sync.Mutex
	at int
}

func Ring(alarms []*alarm) {
	done := make(chan bool)
	go func() {
		sort.Slice(alarms, func(i, j int) bool {
			alarms[i].mu.Lock()
			defer alarms[i].mu.Unlock()
			alarms[j].mu.Lock()
			defer alarms[j].mu.Unlock()
			return alarms[i].at < alarms[j].at
		})
		close(done)
	}()
	<-done
}
