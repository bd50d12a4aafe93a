package main

import (
	"sync"
	"time"
)

func main() {
	done := make(chan struct{})
	var wg sync.WaitGroup
	wg.Go(func() {
		n := 0
		for {
			select {
			case <-done:
				return
			case <-time.After(time.Millisecond):
				n++
				if n == 200 {
					return
				}
			}
		}
	})
	wg.Wait()
	close(done)
}
