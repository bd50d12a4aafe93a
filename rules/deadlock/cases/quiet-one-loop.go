package lib

import (
	"log"
	"sync"
)

type link struct {
	in, out sync.Mutex
	work    chan bool
}

func (l *link) flush() {
	l.in.Lock()
	l.out.Lock()
	l.out.Unlock()
	l.in.Unlock()
}

func (l *link) reset() {
	l.out.Lock()
	l.in.Lock()
	l.in.Unlock()
	l.out.Unlock()
}

func (l *link) run() error {
	for ok := range l.work {
		if ok {
			l.flush()
		} else {
			l.reset()
		}
	}
	return nil
}

func Accept(work chan bool) {
	l := &link{work: work}
	go l.run()
}

func Dial(work chan bool) {
	l := &link{work: work}
	go func() { log.Println(l.run()) }()
}
