package lib

import (
	"log"
	"time"
)

type Reaper struct {
	stop, stopped chan struct{}
	every         time.Duration
}

func NewReaper(every time.Duration) *Reaper {
	return &Reaper{make(chan struct{}), make(chan struct{}), every}
}

func (r *Reaper) Start() {
	go func() {

		t := time.NewTicker(r.every)
		defer t.Stop()
		for {
			select {
			case <-r.stop:
				return
			case <-t.C:
				log.Println("reap")
			}
		}
	}()
}

func (r *Reaper) Stop() {
	close(r.stop)
	<-r.stopped // want deadlock
}
