package lib

import "fmt"

type Limiter struct{ slots chan struct{} }

func NewLimiter(n int) *Limiter { return &Limiter{slots: make(chan struct{}, n)} }

func (l *Limiter) Do(f func() error) error {
	l.slots <- struct{}{}
	defer func() { <-l.slots }()
	if err := f(); err != nil {
		return fmt.Errorf("task: %w", err)
	}

	return nil
}
