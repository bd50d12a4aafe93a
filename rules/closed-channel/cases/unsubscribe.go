package lib

import "sync"

type Topic struct {
	mu   sync.Mutex
	subs map[int]chan string
	next int
}

func NewTopic() *Topic { return &Topic{subs: map[int]chan string{}} }

func (t *Topic) Subscribe() (<-chan string, func()) {
	t.mu.Lock()
	defer t.mu.Unlock()
	id, ch := t.next, make(chan string, 1)
	t.next++
	t.subs[id] = ch
	return ch, func() { t.mu.Lock(); defer t.mu.Unlock(); delete(t.subs, id); close(ch) } // want closed-channel
}

func (t *Topic) Close() {
	t.mu.Lock()
	defer t.mu.Unlock()
	for id, ch := range t.subs {
		close(ch)
		delete(t.subs, id)
	}
}
