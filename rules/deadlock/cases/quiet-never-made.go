package lib

import "log"

type Mailer struct {
	from   string
	outbox chan string
	done   chan struct{}
}

func NewMailer(from string) *Mailer {
	m := &Mailer{from: from, outbox: make(chan string, 16), done: make(chan struct{})}
	go m.deliver()
	return m
}

func (m *Mailer) deliver() {
	for to := range m.outbox {
		log.Println(m.from, to)
	}
	m.done <- struct{}{}
}

func (m *Mailer) Send(to string) { m.outbox <- to }

func (m *Mailer) Close() {
	close(m.outbox)
	<-m.done
}
