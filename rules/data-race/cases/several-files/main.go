package main

import concurrency "sync"

func main() {
	p := &Progress{}
	var wg concurrency.WaitGroup
	for range 2 {
		wg.Go(p.Advance)
		wg.Go(p.Fail)
	}
	wg.Wait()
}
