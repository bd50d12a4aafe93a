package lib

import "sync"

type shard struct {
	mu sync.Mutex
	n  int
}

func Total(shards []*shard) (sum int) {
	for _, s := range shards {
		s.mu.Lock()
		defer s.mu.Unlock()
		sum += s.n
	}
	return sum
}

func TotalByIndex(shards []shard) (sum int) {
	i := 0
	for i < len(shards) {
		shards[i].mu.Lock()
		defer shards[i].mu.Unlock()
		sum += shards[i].n
		i++
	}
	return sum
}

func (s *shard) Lazily(items []int) {
	locked := false
	for _, n := range items {
		if !locked {
			s.mu.Lock()
			defer s.mu.Unlock()
			locked = true
		}
		s.n += n
	}
}
