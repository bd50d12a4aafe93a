package main

import (
	"fmt"
	"io"
)

type Saver interface{ Save() }

type Draft struct{ saved bool }

func (d *Draft) Save() { d.saved = true }

func keep(Saver) {}

func keepPointer(s *Saver) {
	s.Save() // want method-set
}

func dereferenced(s *Saver) { (*s).Save() }

func addressOfInterface(w io.Writer) {
	fmt.Fprintln(&w, "text") // want method-set:fix
}

func addressOfPointer(d *Draft) {
	keep(&d) // want method-set:fix
}

func wantsPointer() {
	dereferenced(&Draft{}) // want method-set
}

func asAny(s Saver) { fmt.Println(&s) }

func main() {}
