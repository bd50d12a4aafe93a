package main

import (
	"encoding/json"
	"sync"
)

type Engine struct{ power int }

func (e *Engine) Tune() { e.power++ }

func (e Engine) Power() int { return e.power }

func (e *Engine) IsFitted() bool { return e != nil }

type Car struct {
	*Engine
	plate string
}

type Taxi struct{ Car }

func (c *Car) fit() { c.Engine = &Engine{} }

func newCar() *Car { return &Car{plate: "new"} }

func field() {
	var c Car
	c.power = 90 // want nil-embedded
}

func valueMethod() int {
	c := new(Car)
	return c.Power() // want nil-embedded:fix
}

func twoLevels() {
	t := Taxi{}
	t.Tune() // want nil-embedded
}

func fromConstructor() {
	newCar().Tune() // want nil-embedded:fix
}

func positional() {
	c := Car{nil, "A1"}
	c.Tune() // want nil-embedded
}

func manyLines() {
	c := Car{
		plate: "B2",
	}
	c.Tune() // want nil-embedded
}

func inLiteral() {
	c := Car{Engine: &Engine{}}
	c.Tune()
}

func byMethod() {
	var c Car
	c.fit()
	c.Tune()
}

func onOnePath(fitted bool) {
	var c Car
	if fitted {
		c.Engine = new(Engine)
	}
	c.Tune()
}

func inClosure() {
	var c Car
	fit := func() { c.Engine = new(Engine) }
	fit()
	c.Tune()
}

func decoded(data []byte) {
	var c Car
	json.Unmarshal(data, &c)
	c.Tune()
}

func allowsNil() bool {
	var c Car
	return c.IsFitted()
}

func checked() {
	var c Car
	if c.Engine != nil {
		c.Tune()
	}
}

func fromCaller(c Car) { c.Tune() }

type Guarded struct{ *sync.Mutex }

func libraryType() {
	g := Guarded{}
	g.Lock() // want nil-embedded:fix
}

type Cell[T any] struct{ value T }

type Sheet[T any] struct{ *Cell[T] }

func generic() int {
	s := Sheet[int]{}
	return s.value // want nil-embedded:fix
}

func main() {}
