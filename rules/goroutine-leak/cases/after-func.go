package lib

import (
	"context"
	"runtime"
	"sync"
)

type fifo struct {
	mu    sync.Mutex
	c     *sync.Cond
	items []int
}

func (f *fifo) pop(ctx context.Context) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for len(f.items) == 0 {
		if ctx.Err() != nil {
			return
		}
		runtime.Gosched()
		f.c.Wait() // want goroutine-leak
	}
}

func Demo() {
	f := &fifo{}
	f.c = sync.NewCond(&f.mu)
	ctx, cancel := context.WithCancel(context.Background())
	context.AfterFunc(ctx, func() { f.c.Broadcast() })
	go f.pop(ctx)
	runtime.Gosched()
	cancel()
}
