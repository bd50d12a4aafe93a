package main

type Mailbox struct {
	in      chan string
	letters []string
}

func (m *Mailbox) collect() {
	for letter := range m.in {
		m.letters = append(m.letters, letter)
	}
}

func NewMailbox() Mailbox {
	m := Mailbox{in: make(chan string)}
	go m.collect()
	return m // want stale-copy
}

func NewMailboxByPointer() *Mailbox {
	m := Mailbox{in: make(chan string)}
	go m.collect()
	return &m
}

func NewMailboxDereferenced() Mailbox {
	m := &Mailbox{in: make(chan string)}
	go m.collect()
	return *m // want stale-copy
}

func NewMailboxWithLiteral() Mailbox {
	m := Mailbox{in: make(chan string)}
	go func() {
		for letter := range m.in {
			m.letters = append(m.letters, letter)
		}
	}()
	return m // want stale-copy
}

func (m *Mailbox) start() { go m.collect() }

func NewMailboxStartedBelow() Mailbox {
	m := Mailbox{in: make(chan string)}
	m.start()
	return m // want stale-copy
}

func NewMailboxFinished() Mailbox {
	m := Mailbox{in: make(chan string)}
	done := make(chan struct{})
	go func() {
		m.collect()
		close(done)
	}()
	close(m.in)
	<-done
	return m
}

type Button struct {
	clicks  int
	onClick func()
}

func (b *Button) count() { b.clicks++ }

func NewButton() Button {
	var b Button
	b.onClick = b.count
	return b // want stale-copy
}

func NewCountedButton() Button {
	var b Button
	b.count()
	return b
}

type Ring struct {
	next *Ring
	size int
}

func NewRing() Ring {
	var r Ring
	r.next = &r
	return r // want stale-copy
}

func main() {}
