package lib

import (
	"log"
	"sync"
)

type Indexer struct {
	docs chan string
	wg   sync.WaitGroup
}

func NewIndexer() *Indexer {
	x := &Indexer{docs: make(chan string)}
	x.wg.Go(func() {
		for d := range x.docs {
			log.Println(d)
		}
	})
	return x
}

func (x *Indexer) Add(d string) { x.docs <- d }

// Finish says that no more documents will come. Call it before Close.
func (x *Indexer) Finish() { close(x.docs) }

func (x *Indexer) Close() { x.wg.Wait() }
