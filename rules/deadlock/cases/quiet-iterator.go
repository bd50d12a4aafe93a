package lib

import (
	"iter"
	"slices"
	"sync"
)

type List struct {
	mu    sync.Mutex
	items []int
}

func (l *List) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		l.mu.Lock()
		items := slices.Clone(l.items)
		l.mu.Unlock()
		for _, v := range items {
			if !yield(v) {
				return
			}
		}
	}
}

func (l *List) Add(v int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.items = append(l.items, v)
}

func (l *List) Double() {
	for v := range l.All() {
		l.Add(v)
	}
}
