package main

import "sync"

type Phonebook struct {
	mu      sync.RWMutex
	numbers map[string]string
	lookups map[string]int
}

func (p *Phonebook) Put(name, number string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.numbers[name] = number
}

func (p *Phonebook) Number(name string) string { return p.numbers[name] } // want map-race:fix

func (p *Phonebook) Count(name string) {
	p.mu.RLock()
	defer p.mu.RUnlock()
	p.lookups[name]++ // want map-race:fix
}

func main() {
	p := &Phonebook{numbers: map[string]string{}, lookups: map[string]int{}}
	var wg sync.WaitGroup
	wg.Go(func() { p.Put("Ada", "101") })
	wg.Go(func() { p.Number("Ada") })
	wg.Wait()
	wg.Go(func() { p.Count("Ada") })
	wg.Go(func() { p.Count("Alan") })
	wg.Wait()
}
