package main

import (
	"fmt"
	"sync"
	"time"
)

func both(a, b func()) {
	var wg sync.WaitGroup
	wg.Go(a)
	wg.Go(b)
	wg.Wait()
}

func sameLock() {
	var mu sync.Mutex
	var locker sync.Locker = &mu
	n := 0
	both(func() {
		mu.Lock()
		defer mu.Unlock()
		n++
	}, func() {
		locker.Lock()
		n++
		locker.Unlock()
	})
}

func differentLocks() (seen int) {
	var first, second sync.Mutex
	n := 0
	both(func() {
		first.Lock()
		defer first.Unlock()
		n++ // want data-race
	}, func() {
		second.Lock()
		defer second.Unlock()
		seen = n
	})
	return seen
}

func lockOfItsOwn() {
	n := 0
	work := func() {
		var mu sync.Mutex
		mu.Lock()
		n++ // want data-race
		mu.Unlock()
	}
	both(work, work)
}

func usedAfterUnlock() (seen int) {
	var mu sync.Mutex
	n := 0
	both(func() {
		mu.Lock()
		mu.Unlock()
		seen = n // want data-race
	}, func() {
		time.Sleep(time.Millisecond)
		mu.Lock()
		n++
		mu.Unlock()
	})
	return seen
}

func readersAndWriter() (seen int) {
	var mu sync.RWMutex
	n := 0
	both(func() {
		mu.RLock()
		defer mu.RUnlock()
		seen = n
	}, func() {
		mu.Lock()
		defer mu.Unlock()
		n++
	})
	return seen
}

func writeUnderReadLock() {
	var mu sync.RWMutex
	n := 0
	work := func() {
		mu.RLock()
		defer mu.RUnlock()
		n++ // want data-race:fix
	}
	both(work, work)
}

func tryLockChecked() {
	var mu sync.Mutex
	n := 0
	work := func() {
		if mu.TryLock() {
			n++
			mu.Unlock()
		}
	}
	both(work, work)
}

func tryLockFailed() {
	var mu sync.Mutex
	skipped := 0
	work := func() {
		if !mu.TryLock() {
			skipped++ // want data-race
			return
		}
		mu.Unlock()
	}
	mu.Lock()
	both(work, work)
	mu.Unlock()
}

type Fridge struct {
	sync.Mutex
	eggs int
	jars int
}

func (f *Fridge) Stock() {
	f.Lock()
	defer f.Unlock()
	f.eggs += 6
	f.addJar()
}

func (f *Fridge) addJar() { f.jars++ }

func (f *Fridge) Eggs() int {
	return f.eggs // want data-race:fix
}

func (f *Fridge) Jars() (jars int) {
	f.with(func() { jars = f.jars })
	return jars
}

func (f *Fridge) with(work func()) {
	f.Lock()
	defer f.Unlock()
	work()
}

func methods() (seen int) {
	f := &Fridge{}
	both(f.Stock, func() { seen = f.Eggs() })
	both(f.Stock, func() { seen = f.Jars() })
	return seen
}

func main() {
	sameLock()
	lockOfItsOwn()
	writeUnderReadLock()
	tryLockChecked()
	tryLockFailed()
	fmt.Println(differentLocks(), usedAfterUnlock(), readersAndWriter(), methods())
}
