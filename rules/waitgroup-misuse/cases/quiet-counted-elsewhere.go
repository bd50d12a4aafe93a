package sample

import "sync"

var inFlight sync.WaitGroup

func lookup(name string) {
	inFlight.Add(1)
	defer inFlight.Done()
	println(name)
}

// The goroutine is counted by its own group. The other only tracks lookups, whoever makes them.
func Resolve(name string) {
	var own sync.WaitGroup
	own.Add(1)
	go func() {
		defer own.Done()
		lookup(name)
	}()
	own.Wait()
}
