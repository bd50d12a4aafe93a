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
	for range c.ticker.C { // want goroutine-leak
		c.mu.Lock()
		clear(c.items)
		c.mu.Unlock()
	}
}

func (c *TTLCache) Close() { c.ticker.Stop() }
