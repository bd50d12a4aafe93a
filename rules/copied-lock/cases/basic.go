package main

import (
	"fmt"
	"sync"
)

type Ledger struct {
	mu   sync.Mutex
	rows []string
}

func (l Ledger) Len() int { // want copied-lock:fix
	l.mu.Lock()
	defer l.mu.Unlock()
	return len(l.rows)
}

func main() {
	var l Ledger
	fmt.Println(l.Len())
}
