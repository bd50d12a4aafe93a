package main

import (
	"fmt"
	"sync"
)

type Till struct {
	mu    sync.Mutex
	cents int
}

func compare(a, b *Till) bool { return a.cents == b.cents }

func audit(t Till) bool { // want copied-lock
	return compare(&t, &Till{})
}

// The caller's value must stay as it was, so a pointer receiver is no sure repair.
func (t Till) Emptied() *Till { // want copied-lock:unsure
	t.cents = 0
	return &t
}

func inMap(tills map[string]Till) (sum int) {
	for _, t := range tills { // want copied-lock
		sum += t.cents
	}
	return sum
}

func fromChannel(tills chan Till) (sum int) {
	for t := range tills { // want copied-lock
		sum += t.cents
	}
	return sum
}

func declared(from *Till) int {
	var t Till = *from // want copied-lock
	return t.cents
}

func main() {
	var wg sync.WaitGroup
	wg.Add(1)
	go func(wg sync.WaitGroup) { // want copied-lock:fix
		wg.Done()
	}(wg)
	fmt.Println(audit(Till{}))
}
