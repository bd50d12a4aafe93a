package main

type Motor struct{ running bool }

func (m *Motor) Start() { m.running = true }

type Boat struct {
	*Motor
	name string
}

func main() {
	b := Boat{name: "Heron"}
	b.Start() // want nil-embedded:fix
}
