package main

import (
	"context"
	"log"
	"sync"
	"time"
)

func main() {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	var wg sync.WaitGroup
	for _, name := range []string{"disk", "net"} {
		wg.Go(func() {
			t := time.NewTicker(time.Second)
			for {
				select {
				case <-ctx.Done():
					return
				case <-t.C:
					log.Println("checked", name)
				}
			}
		})
	}
	wg.Wait()
}
