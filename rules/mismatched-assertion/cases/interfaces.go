package main

import "fmt"

type Flusher interface{ Flush() }

type Pipe struct{ pending int }

func (p *Pipe) Flush() { p.pending = 0 }

type Quiet struct{}

func (Quiet) Flush() {}

type Loud struct{ Quiet }

// This hides the promoted method, so a Loud value has no Flush at all.
func (l *Loud) Flush() {}

type Plain struct{ Quiet }

func main() {
	var pipe any = Pipe{}
	_, ok := pipe.(Flusher) // want mismatched-assertion
	fmt.Println(ok)

	var loud any = Loud{}
	_, ok = loud.(Flusher) // want mismatched-assertion
	fmt.Println(ok)

	var pointer, plain, number any = &Pipe{}, Plain{}, 3
	_, a := pointer.(Flusher)
	_, b := plain.(Flusher)
	_, c := number.(Flusher)
	fmt.Println(a, b, c)
}
