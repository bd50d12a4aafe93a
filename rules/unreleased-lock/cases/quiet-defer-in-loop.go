package lib

import "sync"

type Ledger struct {
	mu    sync.Mutex
	total int
}

func (l *Ledger) Apply(entries <-chan int) {
	for e := range entries {
		l.mu.Lock()

		l.total += e
		l.mu.Unlock()
	}
}
