package lib

import "sync"

type Pool struct {
	tasks chan func()
	wg    sync.WaitGroup
}

func NewPool(n int) *Pool {
	p := &Pool{tasks: make(chan func())}
	for i := 0; i < n; i++ {
		p.wg.Add(1)
		go p.work()
	}
	return p
}

func (p *Pool) work() {
	defer p.wg.Done()
	for t := range p.tasks {
		t()
	}
}

func (p *Pool) Submit(t func()) { p.tasks <- t }

func (p *Pool) Shutdown() {
	close(p.tasks)
	p.wg.Wait()
}
