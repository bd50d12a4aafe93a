package main

import (
	"context"
	"sync"
)

func main() {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	var wg sync.WaitGroup
	n := 0
	step := func() {
		if n++; n == 100 {
			cancel()
		}
	}
	wg.Go(func() {
		for {
			select {
			case <-ctx.Done():
				return
			default:
				step()
			}
		}
	})
	wg.Wait()
}
