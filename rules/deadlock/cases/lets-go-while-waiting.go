package conn

import "sync"

type Conn struct {
	mu     sync.Mutex
	signal chan struct{}
}

func (c *Conn) Handshake() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.exchange()
}

func (c *Conn) exchange() {
	c.await()
	c.await()
}

// It lets go of its caller's lock while it waits, and leaves it as it was.
func (c *Conn) await() {
	c.mu.Unlock()
	defer c.mu.Lock()
	<-c.signal
}
