package archive

import "sync"

type Archive struct {
	mu      sync.Mutex
	writers sync.WaitGroup
	files   map[string]int
}

func (a *Archive) Add(name string) {
	a.writers.Add(1)
	go func() {
		defer a.writers.Done()
	}()
	a.mu.Lock()
	defer a.mu.Unlock()
	a.files[name]++
}

// It has waited for the writers, so it is the last call.
func (a *Archive) Finish() int {
	a.writers.Wait()
	return len(a.files)
}

func (a *Archive) Count() int {
	return len(a.files) // want unguarded-access:fix
}
