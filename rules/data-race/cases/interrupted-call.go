package poll

import "time"

type Query struct {
	stop    chan struct{}
	stopped bool
}

func (q *Query) Fetch() bool {
	if q.stopped {
		return false
	}
	select {
	case <-q.stop:
		return false
	case <-time.After(time.Second):
		return true
	}
}

func (q *Query) Cancel() {
	close(q.stop)
	q.stopped = true // want data-race
}

type Wait struct {
	stop   chan struct{}
	reason string
}

func (w *Wait) Fetch() string {
	select {
	case <-w.stop:
		return w.reason
	case <-time.After(time.Second):
		return ""
	}
}

func (w *Wait) Cancel(reason string) {
	w.reason = reason
	close(w.stop)
}
