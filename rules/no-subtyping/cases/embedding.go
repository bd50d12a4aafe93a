package main

type Shape struct{ id int }

func (s Shape) ID() int { return s.id }

type Circle struct {
	Shape
	radius int
}

type Ring struct{ Circle }

type Label struct{ *Shape }

type Tagged[T any] struct {
	Shape
	tag T
}

func move(*Shape) {}

func draw(Shape) {}

func identify(interface{ ID() int }) {}

func newCircle() Circle { return Circle{} }

func uses(c Circle, p *Circle, r Ring, l Label, t Tagged[int]) Shape {
	move(p)           // want no-subtyping:fix
	move(&c)          // want no-subtyping:fix
	move(l)           // want no-subtyping:fix
	draw(l)           // want no-subtyping:fix
	draw(r)           // want no-subtyping:fix
	draw(t)           // want no-subtyping:fix
	draw(newCircle()) // want no-subtyping:fix
	move(&Circle{})   // want no-subtyping
	_ = []Shape{c}    // want no-subtyping:fix
	_ = Shape(c)      // want no-subtyping

	draw(c.Shape)
	move(&p.Shape)
	identify(c)
	identify(l)
	return c // want no-subtyping:fix
}

func main() {}
