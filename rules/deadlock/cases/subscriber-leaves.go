package lib

import (
	"fmt"
	"net/http"
	"sync"
)

type Broker struct {
	mu      sync.Mutex
	clients map[chan string]bool
}

func (b *Broker) Publish(m string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	for c := range b.clients {
		c <- m // want deadlock
	}
}

func (b *Broker) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	c := make(chan string)
	b.mu.Lock()
	b.clients[c] = true
	b.mu.Unlock()
	defer func() { b.mu.Lock(); delete(b.clients, c); b.mu.Unlock() }()
	for {
		select {
		case m := <-c:
			fmt.Fprintf(w, "data: %s\n\n", m)
		case <-r.Context().Done():
			return
		}
	}
}

func NewBroker() *Broker { return &Broker{clients: map[chan string]bool{}} }
