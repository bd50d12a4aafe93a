package main

import (
	"fmt"
	"sync"
)

type Turnstile struct {
	mu     sync.Mutex
	passed int
}

// The copy also loses the write, but the mistake is one.
func (t Turnstile) Pass() { // want copied-lock:fix
	t.mu.Lock()
	defer t.mu.Unlock()
	t.passed++
}

func main() {
	var t Turnstile
	var wg sync.WaitGroup
	for range 3 {
		wg.Go(func() { t.Pass() })
	}
	wg.Wait()
	fmt.Println(t.passed)
}
