package lib

import (
	"log"
	"sync"
)

type Directory struct {
	mu      sync.Mutex
	ready   chan struct{}
	lookups map[string]*lookup
}

type lookup struct{ done chan struct{} }

func NewDirectory() *Directory {
	return &Directory{ready: make(chan struct{}), lookups: map[string]*lookup{}}
}

func (d *Directory) Start() {
	close(d.ready)
	go log.Println("started")
}

// Look waits under the lock, but only for Start, which takes none.
func (d *Directory) Look(name string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	<-d.ready
	d.lookups[name] = &lookup{done: make(chan struct{})}
}

func (d *Directory) Finish(name string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	<-d.ready
	if l := d.lookups[name]; l != nil {
		delete(d.lookups, name)
		close(l.done)
	}
}
