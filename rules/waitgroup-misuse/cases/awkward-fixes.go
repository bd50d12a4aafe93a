package main

import (
	"os"
	"sync"
)

func asParameter() {
	var wg sync.WaitGroup
	go func(group *sync.WaitGroup) {
		group.Add(1) // want waitgroup-misuse
		defer group.Done()
	}(&wg)
	wg.Wait()
}

func commented() {
	var wg sync.WaitGroup
	go func() {
		wg.Add(1) // count this one // want waitgroup-misuse
		defer wg.Done()
	}()
	wg.Wait()
}

func oneLine() {
	var wg sync.WaitGroup
	go func() { wg.Add(1); wg.Done() }() // want waitgroup-misuse
	wg.Wait()
}

// Counted before the go statement, a goroutine that leaves early would never be done.
func leavesEarly(skip bool) {
	var wg sync.WaitGroup
	go func() {
		if skip {
			return
		}
		wg.Add(1) // want waitgroup-misuse:unsure
		defer wg.Done()
	}()
	wg.Wait()
}

func main() {
	asParameter()
	commented()
	oneLine()
	leavesEarly(len(os.Args) > 1)
}
