package main

type Canvas struct {
	Width int
	Pen
}

type Pen struct{ Colour string }

func (c *Canvas) Draw(x, y int) {}

func (c *Canvas) Draw(name string) {} // want method-redeclared

func (c *Canvas) Clear() {}

func (c *Canvas) Clear() {} // want method-redeclared

func (c *Canvas) Width() int { return 0 } // want method-redeclared

func (c *Canvas) Pen() {} // want method-redeclared

type Easel = Canvas

func (e *Easel) Clear() {} // want method-redeclared

type Queue[T any] struct{}

func (q Queue[T]) Len() int { return 0 }

func (q *Queue[E]) Len() int { return 0 } // want method-redeclared

// A method may hide a promoted field, and share its name with a function or another type's method.
func (c *Canvas) Colour() string { return "white" }

func (p Pen) Clear() {}

func Clear() {}

func (c *Canvas) width() {}

func (c *Canvas) _() {}

func (c *Canvas) _() {}

type Sketch Canvas

func (s *Sketch) Clear() {}

func main() {}
