package main

import (
	"fmt"
	"sync"
)

func bake(loaf int, wg sync.WaitGroup) { // want copied-lock:fix
	defer wg.Done()
	fmt.Println("baked", loaf)
}

func slice(loaf int, wg *sync.WaitGroup) {
	defer wg.Done()
	fmt.Println("sliced", loaf)
}

func main() {
	var wg sync.WaitGroup
	for loaf := range 2 {
		wg.Add(2)
		go bake(loaf, wg)
		go slice(loaf, &wg)
	}
	wg.Wait()
}
