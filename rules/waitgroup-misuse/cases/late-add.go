package main

import (
	"fmt"
	"sync"
	"sync/atomic"
	"time"
)

func water(bed int, wg *sync.WaitGroup) {
	wg.Add(1) // want waitgroup-misuse
	defer wg.Done()
	fmt.Println("watering", bed)
}

func inFunction() {
	var wg sync.WaitGroup
	go water(1, &wg)
	wg.Wait()
}

type Crew struct{ sync.WaitGroup }

func (c *Crew) join() {
	c.Add(1) // want waitgroup-misuse
}

func (c *Crew) dig() {
	c.join()
	defer c.Done()
}

func inMethod() {
	c := &Crew{}
	go c.dig()
	c.Wait()
}

func afterDefer() {
	var wg sync.WaitGroup
	go func() {
		defer wg.Done()
		wg.Add(1) // want waitgroup-misuse:fix
		fmt.Println("raking")
	}()
	wg.Wait()
}

// The unordered write follows from the late Add, so the mistake is one.
func withResult() int {
	var wg sync.WaitGroup
	picked := 0
	go func() {
		wg.Add(1) // want waitgroup-misuse:fix
		picked = 12
		wg.Done()
	}()
	wg.Wait()
	return picked
}

func heldAboveZero() {
	var wg sync.WaitGroup
	wg.Add(1)
	go func() {
		defer wg.Done()
		for range 2 {
			wg.Add(1)
			go func() { wg.Done() }()
		}
	}()
	wg.Wait()
}

func waitedInTheSameGoroutine() {
	done := make(chan bool)
	go func() {
		var wg sync.WaitGroup
		wg.Add(1)
		go wg.Done()
		wg.Wait()
		close(done)
	}()
	<-done
}

func signalledFirst() {
	var wg sync.WaitGroup
	started := make(chan bool)
	go func() {
		wg.Add(1)
		defer wg.Done()
		close(started)
	}()
	<-started
	wg.Wait()
}

func otherAdd() {
	var wg sync.WaitGroup
	var count atomic.Int32
	wg.Go(func() { count.Add(1) })
	wg.Wait()
}

func main() {
	inFunction()
	inMethod()
	afterDefer()
	fmt.Println(withResult())
	heldAboveZero()
	waitedInTheSameGoroutine()
	signalledFirst()
	otherAdd()
	time.Sleep(10 * time.Millisecond)
}
