// go 1.21

package main

import (
	"fmt"
	"sync"
)

func main() {
	var wg sync.WaitGroup
	for _, city := range []string{"Lima", "Oslo"} {
		wg.Add(1)
		go func() {
			defer wg.Done()
			fmt.Println(city) // want loop-capture:fix
		}()
	}
	wg.Wait()
}
