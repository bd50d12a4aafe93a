func NewPoller() Poller {
	p := Poller{}
	go p.run()
	return p
}

func trace() {
	span := tracing.Start("load")
	defer span.End()
	span.Name = "loaded"
}

type Tally struct{ n int }

func (t Tally) Show() { fmt.Println(t.n) }

var t Tally
show := t.Show // want stale-copy:fix
t.n = 3
show()
