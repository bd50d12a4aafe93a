package main

import "fmt"

type Click struct{ x, y int }

type Scroll struct{ by int }

type Key struct{ code rune }

func next() any { return &Click{1, 2} }

func fromCall() int {
	return next().(Click).x // want mismatched-assertion:fix
}

func reverse() int {
	var event any = Scroll{3}
	return event.(*Scroll).by // want mismatched-assertion:fix
}

func handle(event any) {
	switch e := event.(type) {
	case Click: // want mismatched-assertion:fix
		fmt.Println(e.x)
	case Scroll:
		fmt.Println(e.by)
	}
}

func bothForms() {
	var event any = &Key{'a'}
	switch e := event.(type) {
	case Key:
		fmt.Println(e.code)
	case *Key:
		fmt.Println(e.code)
	}
}

func eitherForm(byPointer bool) bool {
	var event any = Key{'a'}
	if byPointer {
		event = &Key{'a'}
	}
	_, ok := event.(Key)
	return ok
}

type Tap = Click

func alias() bool {
	_, ok := next().(Tap) // want mismatched-assertion:fix
	return ok
}

type Slot[T any] struct{ value T }

func generic() bool {
	var event any = &Slot[int]{}
	_, ok := event.(Slot[int]) // want mismatched-assertion:fix
	return ok
}

func usedAsValue() Click {
	click, _ := next().(Click) // want mismatched-assertion
	return click
}

func main() {
	handle(&Click{})
	handle(Scroll{})
}
