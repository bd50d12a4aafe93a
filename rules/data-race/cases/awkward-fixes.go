package main

import "sync"

func oneLine() {
	var wg sync.WaitGroup
	hits := 0
	for range 2 {
		wg.Go(func() { hits++ }) // want data-race
	}
	wg.Wait()
}

func declaredInHeader() {
	var wg sync.WaitGroup
	for hits, round := 0, 0; round < 1; round++ {
		for range 2 {
			wg.Go(func() {
				hits++ // want data-race
			})
		}
		wg.Wait()
	}
}

func declaredInGroup() {
	var (
		hits int
		wg   sync.WaitGroup
	)
	for range 2 {
		wg.Go(func() {
			hits++ // want data-race
		})
	}
	wg.Wait()
}

func twoCounters() {
	var wg sync.WaitGroup
	hits := 0   // found
	misses := 0 // not found
	for range 2 {
		wg.Go(func() {
			hits++   // want data-race:fix
			misses++ // want data-race:fix
		})
	}
	wg.Wait()
}

func main() {
	oneLine()
	declaredInHeader()
	declaredInGroup()
	twoCounters()
}
