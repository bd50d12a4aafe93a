package kinds

import "encoding/json"

type Signal chan struct{}

func (s *Signal) Fire() { *s <- struct{}{} } // want needless-pointer

func (s *Signal) Stop() { close(*s) }

type Hook func()

func (h *Hook) Run() { (*h)() } // want needless-pointer

type Bag[T comparable] map[T]int

func (b *Bag[T]) Remove(item T) { delete(*b, item) } // want needless-pointer

type Lazy map[string]int

func (l *Lazy) Get(key string) int { return (*l)[key] }

func (l *Lazy) Put(key string) {
	if *l == nil {
		*l = Lazy{}
	}
	(*l)[key]++
}

type Decoded map[string]int

func (d *Decoded) Load(data []byte) error { return json.Unmarshal(data, d) }

type Cleared map[string]int

func (c *Cleared) Reset() { renew(c) }

func renew(c *Cleared) { *c = Cleared{} }

type Names []string

func (n *Names) First() string { return (*n)[0] }

type ByValue map[string]int

func (b ByValue) Put(key string) { b[key]++ }
