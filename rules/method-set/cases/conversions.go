package main

import (
	"bytes"
	"fmt"
)

type Saver interface{ Save() }

type Draft struct{ saved bool }

func (d *Draft) Save() { d.saved = true }

type Desk struct{ current Saver }

func keep(Saver) {}

func keepAll(...Saver) {}

func load() Draft { return Draft{} }

func everyPlace(out chan Saver, byName map[string]Draft) Saver {
	var d Draft
	p := &d
	var s Saver
	s = d                        // want method-set:fix
	keep(d)                      // want method-set:fix
	keep(*p)                     // want method-set:fix
	keepAll(p, d)                // want method-set:fix
	keep(load())                 // want method-set
	keep(byName["a"])            // want method-set
	_ = []Saver{p, Draft{}}      // want method-set:fix
	_ = map[string]Saver{"a": d} // want method-set:fix
	_ = Desk{current: d}         // want method-set:fix
	_ = Saver(d)                 // want method-set:fix
	_ = append([]Saver{}, d)     // want method-set:fix
	_ = s == d                   // want method-set
	out <- d                     // want method-set:fix

	s = p
	keep(&d)
	d.Save()
	var _ any = d
	return d // want method-set:fix
}

func loopCopy(all []Draft) {
	for _, d := range all {
		keep(d) // want method-set:unsure
	}
}

func libraryTypes() {
	var buffer bytes.Buffer
	fmt.Fprintln(buffer, "text") // want method-set:fix
	fmt.Fprintln(&buffer, "text")
}

type Failure struct{}

func (*Failure) Error() string { return "failed" }

func asError() (int, error) {
	return 0, Failure{} // want method-set:fix
}

var _ Saver = Draft{} // want method-set:fix

var _ Saver = (*Draft)(nil)

func main() {}
