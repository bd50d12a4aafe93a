package main

import (
	"fmt"
	"sync"
)

func main() {
	lengths := map[string]int{}
	var wg sync.WaitGroup
	for _, word := range []string{"red", "green", "blue"} {
		wg.Go(func() {
			lengths[word] = len(word) // want map-race:fix
		})
	}
	wg.Wait()
	fmt.Println(lengths)
}
