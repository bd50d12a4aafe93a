package lib

import "context"

type request struct {
	key   string
	reply chan string
}

type Store struct{ reqs chan request }

func NewStore() *Store {
	s := &Store{reqs: make(chan request)}
	go func() {
		data := map[string]string{}
		for r := range s.reqs {
			r.reply <- data[r.key] // want goroutine-leak
		}
	}()
	return s
}

func (s *Store) Get(ctx context.Context, key string) (string, error) {
	r := request{key, make(chan string)}
	select {
	case s.reqs <- r:
	case <-ctx.Done():
		return "", ctx.Err()
	}
	select {
	case v := <-r.reply:
		return v, nil
	case <-ctx.Done():
		return "", ctx.Err()
	}
}
