// go 1.22

package main

import (
	"fmt"
	"sync"
)

func perIteration(names []string) {
	var wg sync.WaitGroup
	for at, name := range names {
		wg.Add(1)
		go func() {
			defer wg.Done()
			fmt.Println(name)
		}()
		defer func() { fmt.Println(at) }()
	}
	wg.Wait()
}

// A variable from outside the loop is shared in every version.
func declaredOutside(names []string) {
	var wg sync.WaitGroup
	var name string
	for _, name = range names { // want data-race
		wg.Add(1)
		go func() {
			defer wg.Done()
			fmt.Println(name)
		}()
	}
	wg.Wait()
}

func main() {
	perIteration([]string{"Ada", "Alan"})
	declaredOutside([]string{"Ada", "Alan"})
}
