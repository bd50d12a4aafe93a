type Broker struct {
	mu      sync.Mutex
	current Message
	sent    int
	retries int
}

func (b *Broker) Publish(m Message) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.current = m
	b.sent++
	b.retries = 0
}

func (b *Broker) Sent() int {
	...
	return b.sent
}

func (b *Broker) Retries() int {
	b.acquire()
	defer b.release()
	return b.retries
}

func (b *Broker) Current() Message {
	return b.current // want unguarded-access:fix
}
