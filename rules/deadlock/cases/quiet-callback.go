package lib

import (
	"sync"
	"time"
)

type SafeMap[K comparable, V any] struct {
	mu sync.RWMutex
	m  map[K]V
}

func (s *SafeMap[K, V]) Range(f func(K, V) bool) {
	s.mu.RLock()
	defer s.mu.RUnlock()
	for k, v := range s.m {
		if !f(k, v) {
			return
		}
	}
}

func (s *SafeMap[K, V]) Delete(k K) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.m, k)
}

type Sessions struct{ all SafeMap[string, time.Time] }

func (s *Sessions) Expire(now time.Time) {
	var old []string
	s.all.Range(func(id string, t time.Time) bool {
		if t.Before(now) {
			old = append(old, id)
		}
		return true
	})
	for _, id := range old {
		s.all.Delete(id)
	}
}
