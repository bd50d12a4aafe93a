package lib

import "sync"

type Pool struct {
	mu    sync.Mutex
	conns map[*Conn]bool
}

type Conn struct {
	pool *Pool
	peer *Pool
}

func (p *Pool) Open(peer *Pool) *Conn {
	c := newConn(p, peer)
	p.mu.Lock()
	defer p.mu.Unlock()
	p.conns[c] = true
	return c
}

func newConn(pool, peer *Pool) *Conn { return &Conn{pool: pool, peer: peer} }

func (p *Pool) forget(c *Conn) {
	p.mu.Lock()
	defer p.mu.Unlock()
	delete(p.conns, c)
}

func (c *Conn) Close() { c.peer.forget(c) }

func (p *Pool) Shutdown() {
	p.mu.Lock()
	defer p.mu.Unlock()
	for c := range p.conns {
		c.Close()
	}
}
