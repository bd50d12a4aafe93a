type Pool struct {
	mu    sync.Mutex
	conns []driver.Session
	...
}

func (p Pool) Size() int { // want copied-lock
	...
}

type Remote struct {
	guard locks.Mutex
	state State
}

func (r Remote) State() State { return r.state }

func drain(q Queue) {}
