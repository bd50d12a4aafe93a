package lib

import (
	"maps"
	"runtime"
	"slices"
	"sync"
)

type watcher struct {
	result  chan int
	stopped chan struct{}
	mu      sync.Mutex
	done    bool
}

func (w *watcher) send(v int) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.done {
		return
	}
	select { // want deadlock
	case w.result <- v:
	case <-w.stopped:
	}
}

func (w *watcher) stop() {
	w.mu.Lock()
	close(w.stopped)
	w.done = true
	w.mu.Unlock()
}

type mux struct {
	mu sync.Mutex
	ws map[int]*watcher
	in chan int
}

func (m *mux) run() {
	for v := range m.in {
		m.mu.Lock()
		ws := slices.Collect(maps.Values(m.ws))
		m.mu.Unlock()
		for _, w := range ws {
			w.send(v)
		}
	}
}

func Demo() {
	w := &watcher{result: make(chan int), stopped: make(chan struct{})}
	m := &mux{ws: map[int]*watcher{1: w}, in: make(chan int, 5)}
	go m.run()
	m.in <- 1
	m.in <- 2
	close(m.in)
	<-w.result
	runtime.Gosched()
	w.stop()
}
