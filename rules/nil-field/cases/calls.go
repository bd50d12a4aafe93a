package main

type Sender interface{ Send(text string) }

type Clock struct{ now int }

func (c *Clock) Now() int { return c.now }

func (c *Clock) NowOrZero() int {
	if c == nil {
		return 0
	}
	return c.now
}

type Alarm struct {
	sender Sender
	clock  *Clock
	onRing func()
}

func (a *Alarm) Ring() { a.sender.Send("ring") }

func (a *Alarm) RingIfWired() {
	if a.sender != nil {
		a.sender.Send("ring")
	}
}

func (a *Alarm) Time() int { return a.clock.Now() }

func (a *Alarm) TimeOrZero() int { return a.clock.NowOrZero() }

func (a *Alarm) Notify() { a.onRing() }

func interfaceField() {
	a := Alarm{clock: &Clock{}}
	a.Time()
	a.Ring() // want nil-field
}

func pointerField() {
	var a Alarm
	a.RingIfWired()
	a.TimeOrZero()
	a.Time() // want nil-field
}

func funcField() {
	var a Alarm
	a.Notify() // want nil-field
}

func nilVariable() {
	var c *Clock
	c.NowOrZero()
	c.Now() // want nil-field
}

func nilInterface() {
	var s Sender
	s.Send("hello") // want nil-field
}

func setLater(s Sender) {
	var a Alarm
	a.sender = s
	a.Ring()
}

func setInLoop(senders []Sender) {
	var a Alarm
	for _, s := range senders {
		a.sender = s
	}
	a.Ring()
}

var shared *Clock

func start() { shared = &Clock{} }

func global() int { return shared.Now() }

func main() {}
