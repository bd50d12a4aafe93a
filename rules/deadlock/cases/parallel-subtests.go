package lib

import (
	"sync"
	"testing"
)

func TestAll(t *testing.T) {
	var wg sync.WaitGroup
	for _, name := range []string{"a", "b"} {
		wg.Add(1)
		t.Run(name, func(t *testing.T) {
			defer wg.Done()
			t.Parallel()
			t.Log(name)
		})
	}
	wg.Wait() // want deadlock
}
