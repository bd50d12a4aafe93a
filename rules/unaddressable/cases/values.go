package main

import "time"

type Brush struct{ width int }

func (b *Brush) Widen() { b.width++ }

func (b *Brush) Width() int { return b.width }

type Size int

func (s *Size) Double() { *s *= 2 }

const Small Size = 1

func newBrush() Brush { return Brush{} }

func brushPointer() *Brush { return &Brush{} }

func brushes() []Brush { return nil }

func palette() [3]int { return [3]int{} }

func calls() int {
	newBrush().Widen()   // want unaddressable:fix
	newBrush().width = 2 // want unaddressable:unsure
	_ = &newBrush()      // want unaddressable:fix
	_ = &time.Now()      // want unaddressable:fix
	_ = palette()[:]     // want unaddressable:fix

	brushPointer().Widen()
	brushPointer().width = 2
	brushes()[0].Widen()
	return newBrush().Width() // want unaddressable:fix
}

func literals() {
	Brush{}.Widen()  // want unaddressable:fix
	Small.Double()   // want unaddressable
	Size(2).Double() // want unaddressable
	_ = &"text"      // want unaddressable

	(&Brush{}).Widen()
	[]Brush{{}}[0].Widen()
	_ = &[]int{1}
}

func assertions(v any) {
	v.(Brush).Widen()   // want unaddressable
	v.(Brush).width = 2 // want unaddressable

	v.(*Brush).Widen()
	v.(*Brush).width = 2
}

func received(in chan Brush) {
	(<-in).Widen() // want unaddressable
}

func main() {}
