/** `method-set` finds one mistake in it, on line 17. */
export const TILL = `package main

import "fmt"

type Ringer interface {
	Ring(price int)
}

type Till struct {
	name  string
	total int
}

func (t *Till) Ring(price int) { t.total += price }

func main() {
	var r Ringer = Till{name: "front"}
	for left := 3; left > 0 && r != nil; left-- {
		r.Ring(left)
	}
	fmt.Printf("%v rang\\n", r)
}
`;

const WORKERS = `package pool

import (
	"context"
	stdlog "log"
	"sync"
)

const (
	Idle State = iota
	Busy
)

type State int

type Pool[T any] struct {
	sync.Mutex
	name, owner string
	jobs        chan func(context.Context) (T, error)
	results     map[string][]T
	onDone      func()
}

// Drain runs the jobs.
func (p *Pool[T]) Drain(ctx context.Context, labels ...string) (count int) {
	var wg sync.WaitGroup
	done := make(chan struct{})
	total := &count
outer:
	for {
		select {
		case job, ok := <-p.jobs:
			if !ok {
				break outer
			}
			wg.Add(1)
			go func() {
				defer wg.Done()
				if value, err := job(ctx); err != nil {
					stdlog.Println(p.name, err, 'x')
				} else {
					p.results[labels[0]] = append(p.results[labels[0]], value)
				}
			}()
		default:
			*total = -1
		}
	}
	wg.Wait()
	<-done
	return count
}
`;

const FRAGMENT = `type Gauge struct {
	level float64
}

func (g Gauge) Raise(by float64) {
	g.level += by
}

g := Gauge{level: 1}
for _, step := range []float64{1, 2} {
	g.Raise(step)
}
fmt.Println(g.level)
`;

export const SAMPLES = { TILL, WORKERS, FRAGMENT };
