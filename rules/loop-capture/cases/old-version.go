// go 1.21

package main

import (
	"fmt"
	"sync"
)

func counter() {
	var wg sync.WaitGroup
	for lap := 0; lap < 3; lap++ {
		wg.Add(1)
		go func() {
			defer wg.Done()
			fmt.Println(lap) // want loop-capture:fix
		}()
	}
	wg.Wait()
}

func keyAndValue(names []string) {
	var wg sync.WaitGroup
	for at, name := range names {
		wg.Add(1)
		go func() {
			defer wg.Done()
			fmt.Println(at, name) // want loop-capture:fix
		}()
	}
	wg.Wait()
}

func deferred(names []string) {
	for _, name := range names {
		defer func() {
			fmt.Println("closing", name) // want loop-capture:fix
		}()
	}
}

func throughVariable(names []string) {
	var wg sync.WaitGroup
	for _, name := range names {
		greet := func() {
			defer wg.Done()
			fmt.Println(name) // want loop-capture:fix
		}
		wg.Add(1)
		go greet()
	}
	wg.Wait()
}

func skipping() {
	for lap := 0; lap < 6; lap++ {
		defer func() {
			fmt.Println(lap) // want loop-capture:unsure
		}()
		lap++
	}
}

func copied(names []string) {
	var wg sync.WaitGroup
	for _, name := range names {
		name := name
		wg.Add(1)
		go func() {
			defer wg.Done()
			fmt.Println(name)
		}()
	}
	wg.Wait()
}

func passed(names []string) {
	var wg sync.WaitGroup
	for _, name := range names {
		wg.Add(1)
		go func(name string) {
			defer wg.Done()
			fmt.Println(name)
		}(name)
		defer fmt.Println(name)
	}
	wg.Wait()
}

func waitedInside(names []string) {
	for _, name := range names {
		done := make(chan bool)
		go func() {
			fmt.Println(name)
			close(done)
		}()
		<-done
	}
}

func deferredInside(names []string) {
	for _, name := range names {
		func() {
			defer func() { fmt.Println(name) }()
		}()
	}
}

func leavesTheLoop(names []string) {
	for _, name := range names {
		if name != "" {
			defer func() { fmt.Println(name) }()
			break
		}
	}
}

func main() {
	names := []string{"Ada", "Alan"}
	counter()
	keyAndValue(names)
	deferred(names)
	throughVariable(names)
	skipping()
	copied(names)
	passed(names)
	waitedInside(names)
	deferredInside(names)
	leavesTheLoop(names)
}
