package lib

import (
	"sync"
	"sync/atomic"
)

type Listener interface{ Changed(name string) }

type Config struct {
	mu        sync.Mutex
	values    map[string]string
	listeners []Listener
}

func (c *Config) Get(k string) string {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.values[k]
}

func (c *Config) Set(k, v string) {
	c.mu.Lock()
	c.values[k] = v
	ls := c.listeners
	c.mu.Unlock()
	for _, l := range ls {
		l.Changed(k)
	}
}

type Logger struct {
	cfg   *Config
	level atomic.Value
}

func NewLogger(c *Config) *Logger {
	l := &Logger{cfg: c}
	c.mu.Lock()
	c.listeners = append(c.listeners, l)
	c.mu.Unlock()
	return l
}

func (l *Logger) Changed(name string) { l.level.Store(l.cfg.Get(name)) }
