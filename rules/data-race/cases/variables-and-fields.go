package main

import (
	"fmt"
	"io"
	"sync"
)

type Cargo struct {
	crates  int
	barrels int
	hold    struct{ wet, dry int }
}

type Ship struct{ Cargo }

var launched int

// both runs two functions at once, and waits for them.
func both(a, b func()) {
	var wg sync.WaitGroup
	wg.Go(a)
	wg.Go(b)
	wg.Wait()
}

func global() {
	var seen int
	both(func() {
		launched = 1 // want data-race
	}, func() {
		seen = launched
	})
	fmt.Println(seen)
}

func onlyReads() {
	limit, a, b := 3, 0, 0
	both(func() { a = limit }, func() { b = limit })
	fmt.Println(a, b)
}

func sameField() {
	c, seen := &Cargo{}, 0
	both(func() {
		c.crates++ // want data-race
	}, func() {
		seen = c.crates
	})
	fmt.Println(seen)
}

func differentFields() {
	c := &Cargo{}
	both(func() { c.crates++ }, func() { c.barrels++ })
	both(func() { c.hold.wet++ }, func() { c.hold.dry++ })
}

func differentObjects() {
	a, b := &Cargo{}, &Cargo{}
	both(func() { a.crates++ }, func() { b.crates++ })
}

func promotedField() {
	var s Ship
	var seen int
	both(func() {
		s.hold.wet = 2 // want data-race
	}, func() {
		seen = s.Cargo.hold.wet
	})
	fmt.Println(seen)
}

func alias() {
	var c Cargo
	p, seen := &c.barrels, 0
	both(func() {
		*p = 4 // want data-race
	}, func() {
		seen = c.barrels
	})
	fmt.Println(seen)
}

func wholeCopy() {
	var c, snapshot Cargo
	both(func() {
		c.hold.dry = 1 // want data-race
	}, func() {
		snapshot = c
	})
	fmt.Println(snapshot)
}

func interfaceValue() {
	var last error
	var failed bool
	both(func() {
		last = io.EOF // want data-race
	}, func() {
		failed = last != nil
	})
	fmt.Println(failed)
}

func shadowed() {
	count := 0
	both(func() {
		count := 1
		count++
		fmt.Println(count)
	}, func() { count++ })
}

type Cell[T any] struct{ value T }

func (c *Cell[T]) Set(value T) {
	c.value = value // want data-race
}

func (c *Cell[T]) Get() T { return c.value }

func generic() {
	c, seen := &Cell[string]{}, ""
	both(func() { c.Set("a") }, func() { seen = c.Get() })
	fmt.Println(seen)
}

func namedResult(done chan string) (status string) {
	go func() { done <- status }()
	return "sailing" // want data-race
}

func main() {
	global()
	onlyReads()
	sameField()
	differentFields()
	differentObjects()
	promotedField()
	alias()
	wholeCopy()
	interfaceValue()
	shadowed()
	generic()
	done := make(chan string)
	namedResult(done)
	<-done
}
