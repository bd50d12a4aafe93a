package harbour

import "sync"

type berths struct {
	mu    sync.Mutex
	taken map[int]string
}

func (b *berths) claim(at int, ship string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.put(at, ship)
}

func (b *berths) put(at int, ship string) { b.taken[at] = ship }

func (b *berths) count() int {
	b.mu.Lock()
	defer b.mu.Unlock()
	return len(b.taken)
}

func (b *berths) free(at int) {
	delete(b.taken, at) // want unguarded-access
}

type Harbour struct {
	berths *berths

	tide     float64
	tideLock sync.RWMutex
}

func (h *Harbour) Dock(at int, ship string) { h.berths.claim(at, ship) }
func (h *Harbour) Leave(at int)             { h.berths.free(at) }
func (h *Harbour) Ships() int               { return h.berths.count() }

func (h *Harbour) Tide() float64 {
	h.tideLock.RLock()
	defer h.tideLock.RUnlock()
	return h.tide
}

func (h *Harbour) Measure(level float64) {
	h.tide = level // want unguarded-access
}

// Only the goroutine in steer changes the heading, so it may look without the lock.
type pilot struct {
	mu      sync.Mutex
	heading int
}

func (p *pilot) turn(by int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.heading += by
}

func (p *pilot) Heading() int {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.heading
}

func (p *pilot) offCourse() bool { return p.heading != 90 }

func (p *pilot) steer() {
	for p.offCourse() {
		p.turn(1)
	}
}

func Board(p *pilot) { go p.steer() }

type manifest struct {
	mu    sync.Mutex
	cargo []string
}

func (m *manifest) Add(item string) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.cargo = append(m.cargo, item)
}

func (m *manifest) Size() int {
	m.mu.Lock()
	defer m.mu.Unlock()
	return len(m.cargo)
}

func (m *manifest) preload(items []string) { m.cargo = items }

func Ballasted() *manifest {
	m := &manifest{}
	m.preload([]string{"sand"})
	return m
}

type crane struct {
	mu    sync.Mutex
	lifts int
}

func (c *crane) Lift() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.lifts++
}

func (c *crane) Lifts() int {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.lifts
}

func (c *crane) service() { c.lifts = 0 }

func ServiceAll(cranes []*crane) {
	for _, c := range cranes {
		c.mu.Lock()
		c.service()
		c.mu.Unlock()
	}
}
