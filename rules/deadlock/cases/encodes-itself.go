package lib

import (
	"encoding/json"
	"io"
	"sync"
)

type Stats struct {
	mu   sync.Mutex
	hits int
}

func (s *Stats) MarshalJSON() ([]byte, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return json.Marshal(s.hits)
}

func (s *Stats) Save(w io.Writer) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	return json.NewEncoder(w).Encode(s) // want deadlock
}
