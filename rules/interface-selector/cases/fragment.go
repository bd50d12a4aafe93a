type Store interface {
	Get(key string) string
	...
}

type Backend interface {
	storage.Driver
	Name() string
}

type Namer interface{ Name() string }

func use(s Store, b Backend, u Unpasted, n Namer) {
	s.Put("a", "b")
	b.Open()
	u.Close()
	n.Rename("x") // want interface-selector
}
