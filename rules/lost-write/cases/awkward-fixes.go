package main

import (
	"fmt"
	"strings"
)

type Rate int

func (r Rate) Share(total int) {
	r = 1 + Rate(total)/r // want lost-write
}

type Scale int

func (s Scale) Square() {
	s = s*s + 1 // want lost-write
}

type Menu struct {
	items []Menu
	shown bool
}

func hideChildren(menu Menu) {
	for _, menu := range menu.items {
		menu.shown = false // want lost-write
	}
}

func hideWhileShrinking(all []Menu) {
	for _, menu := range all {
		all = all[1:]
		fmt.Println(len(all), "to go")
		menu.shown = false // want lost-write:unsure
	}
}

func hideUnderAnotherKey(byName map[string]Menu, name string) {
	menu := byName[name]
	name = strings.ToUpper(name)
	fmt.Println(name)
	menu.shown = false // want lost-write:unsure
}

func hideInHeader(byName map[string]Menu, name string) {
	menu := byName[name]
	if menu.shown = false; name != "" { // want lost-write
		fmt.Println(name)
	}
}

func hideInOneLine(byName map[string]Menu) { menu := byName["file"]; menu.shown = false } // want lost-write

func hideInShadow(byName map[string]Menu) {
	for name, menu := range byName {
		if name := strings.ToUpper(name); name != "" {
			menu.shown = false // want lost-write:unsure
		}
	}
}

type Route []string

func (r Route) Trim() {
	r = r[:len(r)-1] // want lost-write
}

type Door struct{ open bool }

func (d Door) Open() {
	d.open = true // want lost-write
}

func pair() (Door, error) { return Door{}, nil }

func opener() (interface{ Open() }, error) { return pair() }

type Lid struct{ open bool }

func lift(a, b Lid) {
	a.open = b.open // want lost-write
}

func liftAll(lids ...Lid) {
	lift(lids[0], Lid{})
	lids[0].open = true
}

func main() {}
