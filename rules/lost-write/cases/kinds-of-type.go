package main

type Stack[T any] struct{ items []T }

func (s Stack[T]) Push(item T) {
	s.items = append(s.items, item) // want lost-write:fix
}

func (s Stack[T]) ReplaceTop(item T) { s.items[len(s.items)-1] = item }

type Path []string

func (p Path) Extend(step string) {
	p = append(p, step) // want lost-write:fix
}

func (p Path) Rename(at int, step string) { p[at] = step }

type Count int

func (c Count) Bump() {
	c++ // want lost-write:fix
}

type Grid [2][2]bool

func (g Grid) Set(x, y int) {
	g[x][y] = true // want lost-write:fix
}

type Base struct{ id int }

func (b *Base) SetID(id int) { b.id = id }

type Article struct{ Base }

func (a Article) Number(id int) {
	a.id = id // want lost-write:fix
}

func (a Article) Renumber(id int) {
	a.SetID(id) // want lost-write:fix
}

type Linked struct{ *Base }

func (l Linked) Number(id int)   { l.id = id }
func (l Linked) Renumber(id int) { l.SetID(id) }

type Post = Article

func (p Post) Forget() {
	p.id = 0 // want lost-write:fix
}

type BaseRef = *Base

func forget(b BaseRef) { b.id = 0 }

func (b Base) InClosure(ids []int) {
	set := func(id int) {
		b.id = id // want lost-write
	}
	set(ids[0])
}

func (b Base) ByMethodValue() {
	set := b.SetID
	set(4) // want lost-write
}

func (b Base) ByMethodExpression() {
	(*Base).SetID(&b, 4) // want lost-write
}

func (b Base) Shadowed(other *Base) {
	if b := other; b != nil {
		b.id = 1
	}
}

func main() {}
