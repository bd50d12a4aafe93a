package main

import (
	"fmt"
	"sync"
	"time"
)

type Tally[T any] struct {
	mu    *sync.Mutex
	items []T
}

func (t *Tally[T]) Add(item T) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.items = append(t.items, item)
}

func (t Tally[T]) Len() int {
	t.mu.Lock()
	defer t.mu.Unlock()
	return len(t.items)
}

func main() {
	t := &Tally[string]{mu: new(sync.Mutex)}
	var wg sync.WaitGroup
	wg.Go(func() { t.Add("one") })
	time.Sleep(time.Millisecond)
	fmt.Println(t.Len()) // want receiver-copy-race:fix
	wg.Wait()
}
