package main

import (
	"fmt"
	"maps"
	"sync"
)

func both(a, b func()) {
	var wg sync.WaitGroup
	wg.Go(a)
	wg.Go(b)
	wg.Wait()
}

func differentKeys() (seen int) {
	ages := map[string]int{}
	both(func() {
		ages["Ada"] = 36 // want map-race
	}, func() {
		seen = ages["Alan"]
	})
	return seen
}

func deleteWhileRanging() (sum int) {
	ages := map[string]int{"Ada": 36}
	both(func() {
		delete(ages, "Ada") // want map-race
	}, func() {
		for _, age := range ages {
			sum += age
		}
	})
	return sum
}

func clearBesideLength() (seen int) {
	ages := map[string]int{"Ada": 36}
	both(func() {
		clear(ages) // want map-race
	}, func() {
		seen = len(ages)
	})
	return seen
}

type Set[T comparable] map[T]bool

func (s Set[T]) Add(member T) {
	s[member] = true // want map-race
}

func namedType() {
	s := Set[int]{}
	both(func() { s.Add(1) }, func() { s.Add(2) })
}

type Request struct{ labels map[string]string }

func sharedByCopies() (seen string) {
	first := Request{map[string]string{}}
	second := first
	both(func() {
		first.labels["try"] = "1" // want map-race
	}, func() {
		seen = second.labels["try"]
	})
	return seen
}

func innerMap() (seen int) {
	byTeam := map[string]map[string]int{"red": {}}
	both(func() {
		byTeam["red"]["Ada"]++ // want map-race
	}, func() {
		seen = byTeam["red"]["Alan"]
	})
	return seen
}

func readOnly() (a, b int) {
	ages := map[string]int{"Ada": 36}
	both(func() { a = ages["Ada"] }, func() { b = len(ages) })
	return a, b
}

func syncMap() {
	var ages sync.Map
	both(func() { ages.Store("Ada", 36) }, func() { ages.Load("Ada") })
}

func cloned() {
	ages := map[string]int{"Ada": 36}
	work := func() {
		mine := maps.Clone(ages)
		mine["Alan"] = 41
	}
	both(work, work)
}

func pointersInside() {
	ages := map[string]*int{"Ada": new(int), "Alan": new(int)}
	both(func() { *ages["Ada"]++ }, func() { *ages["Alan"]++ })
}

func main() {
	fmt.Println(differentKeys(), deleteWhileRanging(), clearBesideLength(), sharedByCopies(), innerMap())
	fmt.Println(readOnly())
	namedType()
	syncMap()
	cloned()
	pointersInside()
}
