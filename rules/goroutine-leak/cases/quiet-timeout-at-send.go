package lib

import "time"

func Poll(check func() bool, timeout time.Duration) bool {
	ok := make(chan bool, 1)
	quit := make(chan struct{})
	defer close(quit)
	go func() {
		for {
			select {
			case <-quit:
				return
			default:
			}
			if check() {
				ok <- true
				return
			}
			time.Sleep(100 * time.Millisecond)
		}
	}()
	select {
	case <-ok:
		return true
	case <-time.After(timeout):
		return false
	}
}
