package main

type Room struct {
	guests int
	clean  bool
}

type Hotel struct {
	byName map[string]Room
	floors []Room
	suites map[string]*Room
}

func (h *Hotel) CheckIn(name string) {
	room := h.byName[name]
	room.guests++ // want lost-write:fix
}

func (h *Hotel) CheckOut(name string) bool {
	room, ok := h.byName[name]
	if !ok {
		return false
	}
	room.guests = 0 // want lost-write:fix
	room.clean = false
	return true
}

func (h *Hotel) Tidy(name string) {
	if room, ok := h.byName[name]; ok {
		room.clean = true // by the evening shift // want lost-write:fix
	}
}

func (h *Hotel) Clean(floor int) {
	room := h.floors[floor]
	room.clean = true // want lost-write:fix
}

func (h *Hotel) CheckInAndStore(name string) {
	room := h.byName[name]
	room.guests++
	h.byName[name] = room
}

func (h *Hotel) CleanInPlace(floor int) {
	room := &h.floors[floor]
	room.clean = true
}

func (h *Hotel) CleanSuite(name string) {
	room := h.suites[name]
	room.clean = true
}

func (h *Hotel) Preview(name string) Room {
	room := h.byName[name]
	room.guests++
	return room
}

func main() {}
