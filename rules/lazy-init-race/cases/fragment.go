type Gateway struct {
	mu     sync.Mutex
	client *billing.Client
	spare  *billing.Client
}

func (g *Gateway) Client() *billing.Client {
	if g.client == nil { // want lazy-init-race
		g.mu.Lock()
		g.client = billing.Dial()
		g.mu.Unlock()
	}
	return g.client
}

func (g *Gateway) Spare() *billing.Client {
	...
	if g.spare == nil {
		g.spare = billing.Dial()
	}
	return g.spare
}
