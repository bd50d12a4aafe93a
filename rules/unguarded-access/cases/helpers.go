package queue

import "sync"

type Queue[T any] struct {
	sync.Mutex
	items   []T
	pushed  int
	dropped int
	slots   []int
}

func (q *Queue[T]) Push(item T) {
	q.Lock()
	defer q.Unlock()
	q.items = append(q.items, item)
	q.pushed++
	q.dropped = 0
	q.slots[0]++
	q.trim()
}

func (q *Queue[T]) trim() {
	if len(q.items) > 100 {
		q.dropFirst()
	}
}

func (q *Queue[T]) dropFirst() { q.items = q.items[1:] }

func (q *Queue[T]) LenLocked() int { return len(q.items) }

// Clear empties the queue. The caller must hold the lock.
func (q *Queue[T]) Clear() { q.items = nil }

func (q *Queue[T]) Drain() []T {
	q.Lock()
	defer q.Unlock()
	items := q.items
	q.items = nil
	return items
}

func (q *Queue[T]) Slots() []int {
	q.Lock()
	defer q.Unlock()
	return q.slots // want unguarded-access
}

func (q *Queue[T]) PushedAfterUnlock() int {
	q.Lock()
	q.items = nil
	q.Unlock()
	return q.pushed // want unguarded-access
}

func (q *Queue[T]) Skip() { q.countDrop() }

func (q *Queue[T]) countDrop() {
	q.dropped++ // want unguarded-access
}
