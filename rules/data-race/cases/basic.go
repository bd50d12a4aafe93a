package main

import (
	"fmt"
	"sync"
)

func main() {
	var wg sync.WaitGroup
	letters := 0
	for _, word := range []string{"red", "green", "blue"} {
		wg.Go(func() {
			letters += len(word) // want data-race:fix
		})
	}
	wg.Wait()
	fmt.Println(letters)
}
