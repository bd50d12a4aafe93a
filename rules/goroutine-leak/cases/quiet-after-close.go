package lib

import (
	"sync"
	"time"
)

type TTLCache struct {
	mu     sync.Mutex
	items  map[string]time.Time
	ticker *time.Ticker
	done   chan struct{}
}

func NewTTLCache() *TTLCache {
	c := &TTLCache{items: map[string]time.Time{}, ticker: time.NewTicker(time.Minute), done: make(chan struct{})}
	go c.sweep()
	return c
}

func (c *TTLCache) sweep() {
	for {
		select {
		case <-c.done:
			return
		case <-c.ticker.C:
		}
		c.mu.Lock()
		clear(c.items)
		c.mu.Unlock()
	}
}

func (c *TTLCache) Close() {
	c.ticker.Stop()
	close(c.done)
}
