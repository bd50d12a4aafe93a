package fleet

import "example.com/ui"

type link struct {
	sent     int
	requests chan string
}

func newLink() *link {
	l := &link{requests: make(chan string)}
	go l.serve()
	return l
}

func (l *link) serve() {
	for range l.requests {
		l.sent++
	}
}

// Each goroutine has a link of its own.
func Connect(hosts []string) (links []*link) {
	for range hosts {
		links = append(links, newLink())
	}
	return links
}

// The library may well run both on its own loop, one after the other.
func Show(app *ui.App) {
	status := ""
	go func() {
		app.Queue(func() { status = "loaded" })
	}()
	app.Queue(func() { println(status) })
}

func Load(app *ui.App) {
	status := ""
	go func() { status = "loaded" }() // want data-race
	println(status)
}
