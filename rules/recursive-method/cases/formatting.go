package main

import (
	"fmt"
	"strconv"
)

type Point struct{ x, y int }

func (p Point) String() string {
	return fmt.Sprintf("point %v", p) // want recursive-method:fix
}

type Code int

func (c Code) Error() string {
	return fmt.Sprint("code ", c) // want recursive-method:fix
}

type Word string

func (w *Word) String() string {
	return fmt.Sprintf("<%s>", w) // want recursive-method:fix
}

type Direct struct{}

func (d Direct) String() string {
	return "direct " + d.String() // want recursive-method
}

type Helped struct{ n int }

func (h Helped) String() string { return describe(h) }

func describe(h Helped) string {
	return fmt.Sprint(h) // want recursive-method
}

type Tree[T any] struct{ value T }

func (t Tree[T]) String() string {
	return fmt.Sprint(t) // want recursive-method
}

type Starred struct{ n int }

func (s Starred) String() string {
	return fmt.Sprint(&s) // want recursive-method:fix
}

type Converted int

func (c Converted) String() string { return fmt.Sprint(int(c)) }

type Numeric int

func (n Numeric) String() string { return fmt.Sprintf("%d of type %T, %#v", n, n, n) }

type Fields struct{ a, b int }

func (f Fields) String() string { return fmt.Sprint(f.a, f.b) }

type Dereferenced struct{ n int }

func (d *Dereferenced) String() string { return fmt.Sprint(*d) }

type List struct {
	value int
	next  *List
}

func (l *List) String() string {
	if l == nil {
		return "end"
	}
	return fmt.Sprint(l.value, " ", l.next)
}

// fmt prefers Error, so String is not called again.
type Preferred int

func (p Preferred) Error() string { return "failed" }

func (p Preferred) String() string { return fmt.Sprint("state: ", p) }

type Signed int

func (s Signed) String() string {
	if s < 0 {
		return "minus " + (-s).String()
	}
	return strconv.Itoa(int(s))
}

func main() {}
