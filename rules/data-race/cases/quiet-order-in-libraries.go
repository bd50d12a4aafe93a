package gather

import (
	"math/rand"
	"sync"
)

// Wait returns after the last Done, and each Done follows its write.
func Gather(sources int, found <-chan string, report func(int)) {
	var pending sync.WaitGroup
	pending.Add(sources)
	seen := map[string]bool{}
	go func() {
		pending.Wait()
		report(len(seen))
	}()
	go func() {
		for name := range found {
			seen[name] = true
			pending.Done()
		}
	}()
}

type lockedSource struct {
	mu     sync.Mutex
	source rand.Source
}

func (s *lockedSource) Int63() int64 {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.source.Int63()
}

func (s *lockedSource) Seed(int64) {}

func Jitter(out chan<- int64) {
	random := rand.New(&lockedSource{source: rand.NewSource(1)})
	for range 2 {
		go func() { out <- random.Int63n(10) }()
	}
}

type Sweeper struct {
	mu      sync.Mutex
	stop    chan struct{}
	stopped chan struct{}
	running bool
}

// The flag lets a second start come only after the first goroutine has ended.
func (s *Sweeper) Enable() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.running {
		return
	}
	s.running = true
	s.stopped = make(chan struct{})
	go s.sweep()
}

func (s *Sweeper) Disable() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.running {
		s.stop <- struct{}{}
		<-s.stopped
		s.running = false
	}
}

func (s *Sweeper) sweep() {
	defer close(s.stopped)
	<-s.stop
}

type receiver struct {
	group *sync.WaitGroup
	err   error
}

func (r *receiver) run(read func() error) {
	defer r.group.Done()
	r.err = read()
}

// The channel is closed only after the group's Wait.
func Receive(read func() error) error {
	var group sync.WaitGroup
	done := make(chan struct{})
	r := &receiver{group: &group}
	group.Add(1)
	go func() {
		group.Wait()
		close(done)
	}()
	go r.run(read)
	<-done
	return r.err
}
