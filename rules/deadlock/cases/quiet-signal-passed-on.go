package lib

import "sync"

type Mailbox struct {
	c      *sync.Cond
	q      []string
	closed bool
}

func NewMailbox() *Mailbox { return &Mailbox{c: sync.NewCond(&sync.Mutex{})} }

func (m *Mailbox) Next() string {
	m.c.L.Lock()
	defer m.c.L.Unlock()
	for len(m.q) == 0 && !m.closed {
		m.c.Wait()
	}
	if m.closed {
		m.c.Signal()
		return ""
	}
	s := m.q[0]
	m.q = m.q[1:]
	return s
}

func (m *Mailbox) Close() {
	m.c.L.Lock()
	m.closed = true
	m.c.L.Unlock()
	m.c.Signal()
}
