package hooks

import "time"

// Run gives up on a hook that takes longer than any test does.
func Run(hook func()) bool {
	done := make(chan struct{})
	go func() {
		hook()
		close(done)
	}()
	select {
	case <-done:
		return true
	case <-time.After(15 * time.Second):
		return false
	}
}

func Begin(hook func()) { go hook() }
