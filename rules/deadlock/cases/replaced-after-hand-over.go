package main

import "example.com/broker"

type Session struct{ ready chan bool }

func (s *Session) Setup() { close(s.ready) }

// The library closes the first channel, though the field has another by the time its goroutine ends.
func main() {
	session := Session{ready: make(chan bool)}
	first := session.ready
	go func() {
		broker.Consume(&session)
		session.ready = make(chan bool)
	}()
	<-first
}
