package main

import (
	out "fmt"
	"log"
)

type Host struct{ name string }

func (h *Host) String() string { return "host " + h.name }

type Tagged struct{ id int }

// Printing the value is how this method avoids calling itself.
func (t *Tagged) String() string { return out.Sprintf("tagged %v", *t) }

type printer struct{}

func (printer) Println(...any) {}

func logf(format string, args ...any) { log.Printf(format, args...) }

func main() {
	h := Host{"db"}
	out.Println(h)           // want ignored-method:fix
	logf("reached %v", h)    // want ignored-method
	log.Default().Println(h) // want ignored-method:fix
	for _, each := range []Host{h} {
		out.Println(each) // want ignored-method
	}

	fmt := printer{}
	fmt.Println(h)
}
