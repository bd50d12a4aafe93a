package main

import (
	"sync"
	"time"
)

func main() {
	done := make(chan bool)
	var wg sync.WaitGroup
	for i := 0; i < 3; i++ {
		wg.Add(1)
		go func() {
			defer wg.Done()
			for {
				select {
				case <-done:
					return
				default:
					time.Sleep(time.Millisecond)
				}
			}
		}()
	}
	time.Sleep(10 * time.Millisecond)
	done <- true
	wg.Wait() // want deadlock
}
