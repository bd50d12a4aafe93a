package main

import (
	"fmt"
	"sync"
)

func main() {
	var wg sync.WaitGroup
	for page := range 3 {
		go func() {
			wg.Add(1) // want waitgroup-misuse:fix
			defer wg.Done()
			fmt.Println("printing page", page)
		}()
	}
	wg.Wait()
}
