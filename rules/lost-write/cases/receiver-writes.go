package main

import (
	"bytes"
	"encoding/json"
	"sync/atomic"
)

type Stats struct {
	Owner   string
	hits    int64
	names   []string
	label   string
	window  struct{ from, to int }
	buckets [4]int
	timer   Timer
	log     bytes.Buffer
}

type Timer struct{ ticks int }

func (t *Timer) Tick()      { t.ticks++ }
func (t *Timer) Ticks() int { return t.ticks }
func (t *Timer) TickTwice() { t.Tick(); t.Tick() }
func (t *Timer) Run()       { t.TickTwice() }

func (s Stats) Rename(label string) {
	s.label = label // want lost-write:fix
}

func (s Stats) Hit() {
	s.hits++ // want lost-write:fix
}

func (s Stats) Remember(name string) {
	s.names = append(s.names, name) // want lost-write:fix
}

func (s Stats) HitAtomically() {
	atomic.AddInt64(&s.hits, 1) // want lost-write:fix
}

func (s Stats) Load(data []byte) error {
	return json.Unmarshal(data, &s) // want lost-write:fix
}

func (s Stats) Widen() {
	s.window.to++ // want lost-write:fix
}

func (s Stats) Bucket(at int) {
	s.buckets[at]++ // want lost-write:fix
}

func (s Stats) Tick() {
	s.timer.Tick() // want lost-write:fix
}

func (s Stats) TwoCallsDown() {
	s.timer.Run() // want lost-write:fix
}

func (s Stats) Log(line string) {
	s.log.WriteString(line) // want lost-write:fix
}

func (s Stats) Reset() {
	s = Stats{} // want lost-write:fix
}

func (s Stats) Swap() {
	s.window.from, s.window.to = s.window.to, s.window.from // want lost-write:fix
}

func (s Stats) ThroughHelper() {
	zero(&s.hits) // want lost-write:fix
}

func zero(n *int64) { *n = 0 }

// A pointer method that only reads loses nothing.
func (s Stats) Ticks() int { return s.timer.Ticks() }

func (s Stats) Hits() int64 { return atomic.LoadInt64(&s.hits) }

func main() {}
