package main

import (
	"context"
	"fmt"
	"log"

	"golang.org/x/sync/semaphore"
)

func main() {
	sem := semaphore.NewWeighted(2)
	ctx := context.Background()
	for i := 0; i < 6; i++ {
		if err := sem.Acquire(ctx, 1); err != nil { // want deadlock
			log.Fatal(err)
		}
		go func() {

			if i%2 == 0 {
				return
			}
			fmt.Println(i)
			sem.Release(1)
		}()
	}
	sem.Acquire(ctx, 2)
}
