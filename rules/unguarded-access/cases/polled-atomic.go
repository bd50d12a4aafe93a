package link

import "sync/atomic"

type Link struct {
	state uint32
	dial  func() bool
}

func (l *Link) Open() {
	atomic.StoreUint32(&l.state, 1)
	go l.redial()
}

func (l *Link) Shut() { atomic.StoreUint32(&l.state, 0) }

func (l *Link) redial() {
	for l.state != 0 && !l.dial() { // want unguarded-access:fix
	}
}
