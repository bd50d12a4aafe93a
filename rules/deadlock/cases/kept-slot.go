package lib

import "fmt"

type Limiter struct{ slots chan struct{} }

func NewLimiter(n int) *Limiter { return &Limiter{slots: make(chan struct{}, n)} }

func (l *Limiter) Do(f func() error) error {
	l.slots <- struct{}{} // want deadlock

	if err := f(); err != nil {
		return fmt.Errorf("task: %w", err)
	}
	<-l.slots
	return nil
}
