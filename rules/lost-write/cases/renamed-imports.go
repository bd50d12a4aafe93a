package main

import (
	codec "encoding/json"
	at "sync/atomic"
)

type Settings struct {
	Port  int
	reads int64
}

func (s Settings) Parse(data []byte) error {
	return codec.Unmarshal(data, &s) // want lost-write:fix
}

func (s Settings) Touch() int64 {
	at.AddInt64(&s.reads, 1) // want lost-write:fix
	return s.reads
}

type peeker struct{}

func (peeker) AddInt64(n *int64, by int64) int64 { return *n + by }

func (s Settings) Peek() int64 {
	atomic := peeker{}
	return atomic.AddInt64(&s.reads, 1)
}

func main() {}
