type Logger struct{ prefix string }

func (l *Logger) Print(text string) { fmt.Println(l.prefix, text) }

type Service struct{ *Logger }

func wired() {
	s := &Service{}
	wire(s)
	s.Print("up")
}

func elided() {
	s := &Service{}
	...
	s.Print("up")
}

type Client struct{ *transport.Conn }

func unknownMethod() {
	c := Client{}
	c.Ping()
}

func bare() {
	s := &Service{}
	s.Print("up") // want nil-embedded:fix
}
