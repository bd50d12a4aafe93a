package main

import (
	"context"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

func waited() int {
	n := 0
	var wg sync.WaitGroup
	wg.Add(1)
	go func() {
		defer wg.Done()
		n = 1
	}()
	wg.Wait()
	return n
}

func doneTooEarly() int {
	n := 0
	var wg sync.WaitGroup
	wg.Add(1)
	go func() {
		wg.Done()
		n = 1 // want data-race
	}()
	wg.Wait()
	return n
}

func deferredAfterDone() int {
	n := 0
	var wg sync.WaitGroup
	wg.Add(1)
	go func() {
		defer func() {
			n = 1 // want data-race
		}()
		defer wg.Done()
	}()
	wg.Wait()
	return n
}

func once() {
	var once sync.Once
	var wg sync.WaitGroup
	var seen [2]string
	name := ""
	for at := range seen {
		wg.Go(func() {
			once.Do(func() { name = "set" })
			seen[at] = name
		})
	}
	wg.Wait()
}

func readBesideOnce() string {
	var once sync.Once
	var wg sync.WaitGroup
	name := ""
	wg.Go(func() {
		once.Do(func() {
			name = "set" // want data-race
		})
	})
	seen := name
	wg.Wait()
	return seen
}

func condition() int {
	cond := sync.NewCond(new(sync.Mutex))
	n, ready := 0, false
	go func() {
		n = 1
		cond.L.Lock()
		ready = true
		cond.L.Unlock()
		cond.Broadcast()
	}()
	cond.L.Lock()
	for !ready {
		cond.Wait()
	}
	cond.L.Unlock()
	return n
}

func conditionSetWithoutLock() {
	cond := sync.NewCond(new(sync.Mutex))
	ready := false
	go func() {
		time.Sleep(time.Millisecond)
		ready = true // want data-race
		cond.Signal()
	}()
	cond.L.Lock()
	for !ready {
		cond.Wait()
	}
	cond.L.Unlock()
}

func atomicFlag() int {
	var ready atomic.Bool
	n := 0
	go func() {
		n = 1
		ready.Store(true)
	}()
	for !ready.Load() {
		runtime.Gosched()
	}
	return n
}

func atomicFlagIgnored() int {
	var ready atomic.Bool
	n := 0
	go func() {
		n = 1 // want data-race
		ready.Store(true)
	}()
	if ready.Load() {
		return 0
	}
	return n
}

func plainBesideAtomic() int64 {
	var n int64
	var wg sync.WaitGroup
	wg.Go(func() { atomic.AddInt64(&n, 1) })
	seen := n // want data-race:fix
	wg.Wait()
	return seen + n
}

func published() string {
	var latest atomic.Pointer[string]
	go func() {
		name := new(string)
		*name = "set"
		latest.Store(name)
	}()
	if name := latest.Load(); name != nil {
		return *name
	}
	return ""
}

func cancelledByWriter() int {
	ctx, cancel := context.WithCancel(context.Background())
	n := 0
	go func() {
		n = 1
		cancel()
	}()
	<-ctx.Done()
	return n
}

func cancelWithoutWait() int {
	ctx, cancel := context.WithCancel(context.Background())
	n := 0
	go func() {
		<-ctx.Done()
		n = 1 // want data-race
	}()
	cancel()
	return n
}

func deadline() int {
	ctx, cancel := context.WithTimeout(context.Background(), time.Millisecond)
	defer cancel()
	n := 0
	go func() {
		n = 1 // want data-race
	}()
	<-ctx.Done()
	return n
}

func main() {
	once()
	conditionSetWithoutLock()
	fmt.Println(waited(), doneTooEarly(), deferredAfterDone(), readBesideOnce(), condition())
	fmt.Println(atomicFlag(), atomicFlagIgnored(), plainBesideAtomic(), published())
	fmt.Println(cancelledByWriter(), cancelWithoutWait(), deadline())
	time.Sleep(10 * time.Millisecond)
}
