package sample

import (
	"bytes"
	"io"
	"log"
	"regexp"
	"sync"
	"sync/atomic"
	"time"
)

type Matcher struct {
	mu      sync.Mutex
	pattern *regexp.Regexp
}

// What the library returns is not nil, so the field is set only once.
func (m *Matcher) get() *regexp.Regexp {
	m.mu.Lock()
	if m.pattern == nil {
		m.pattern = regexp.MustCompile("a+")
	}
	m.mu.Unlock()
	return m.pattern
}

func MatchTwice() {
	m := &Matcher{}
	go m.get()
	go m.get()
}

func EachItsOwn() {
	cells := make([]int, 60)
	for at := range 60 {
		go func() { cells[at] = at }()
	}
}

func NeighbouringSlots(slots []int, next *atomic.Uint32) {
	for range 2 {
		go func() { slots[next.Add(1)%8] = 1 }()
	}
}

func AlignedOffsets(arena []byte, used *atomic.Uint32) {
	for range 2 {
		go func() { arena[(used.Add(16)+7)&^7] = 1 }()
	}
}

func EmptyReader() {
	empty := bytes.NewReader(nil)
	go empty.Read(nil)
	go empty.Read(nil)
}

func ReturnsItself(seen chan<- int) (count, limit int) {
	go func() { seen <- count }()
	return count, 10
}

func StoppedLongBefore() {
	expired := false
	timer := time.AfterFunc(time.Hour, func() { expired = true })
	timer.Stop()
	log.Print(expired)
}

type Table struct {
	once  sync.Once
	ready atomic.Bool
	rows  []int
}

// If the flag was set before this call, the Once had run too.
func Peek(t *Table) int {
	go t.once.Do(func() {
		t.rows = []int{1}
		t.ready.Store(true)
	})
	if t.ready.Load() {
		return len(t.rows)
	}
	return 0
}

var failures int

func die() {
	failures++
	log.Fatal("giving up")
}

func BothGiveUp(first, second bool) {
	go func() {
		if first {
			die()
		}
	}()
	if second {
		die()
	}
}

type counting struct{ n int }

func (c *counting) Write(p []byte) (int, error) { return len(p), nil }

func NotOurWriter() {
	for range 2 {
		go func() {
			if own, ok := io.Discard.(*counting); ok {
				own.n++
			}
		}()
	}
}

func LastOneCloses(left *atomic.Int32, n int) {
	results := make(chan int, n)
	for range n {
		go func() { results <- 1 }()
	}
	go func() {
		for range results {
			if left.Add(-1) == 0 {
				close(results)
			}
		}
	}()
}
