package main

import (
	"fmt"

	"github.com/sourcegraph/conc"
)

func main() {
	var wg conc.WaitGroup
	out := make(chan int)
	for i := range 3 {
		wg.Go(func() { out <- i * i })
	}
	wg.Wait() // want deadlock
	close(out)
	for v := range out {
		fmt.Println(v)
	}
}
