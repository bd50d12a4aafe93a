package main

import "sync"

type Index struct {
	pages map[string]int
	inner struct{ seen map[int]bool }
}

func NewIndex() *Index { return &Index{pages: map[string]int{}} }

func (x *Index) Put(word string, page int) { x.pages[word] = page }

func (x *Index) PutFirst(word string) { x.Put(word, 1) }

func (x *Index) See(page int) { x.inner.seen[page] = true }

func (x *Index) Page(word string) int { return x.pages[word] }

func (x *Index) Forget(word string) { delete(x.pages, word) }

func (x *Index) PutLazily(word string, page int) {
	if x.pages == nil {
		x.pages = map[string]int{}
	}
	x.pages[word] = page
}

func (x *Index) init() { x.pages = make(map[string]int) }

func zeroValue() {
	var x Index
	x.Put("go", 1) // want nil-field
}

func twoCallsDown() {
	x := new(Index)
	x.PutFirst("go") // want nil-field
}

func constructorForgetsOne() {
	x := NewIndex()
	x.Put("go", 1)
	x.See(1) // want nil-field
}

func reads() int {
	var x Index
	x.Forget("go")
	return x.Page("go") + len(x.pages)
}

func lazily() {
	var x Index
	x.PutLazily("go", 1)
	x.Put("gopher", 2)
}

func initialised() {
	var x Index
	x.init()
	x.Put("go", 1)
}

type Set[T comparable] struct{ members map[T]struct{} }

func (s *Set[T]) Add(member T) { s.members[member] = struct{}{} }

func generic() {
	s := new(Set[string])
	s.Add("a") // want nil-field:fix
}

type Book struct{ Index }

func embedded() {
	b := Book{}
	b.Put("go", 1) // want nil-field
}

type Votes map[string]int

func (v Votes) Cast(name string) { v[name]++ }

func namedMap() {
	var v Votes
	v.Cast("Ada") // want nil-field
}

type Once struct {
	once sync.Once
	seen map[string]bool
}

func (o *Once) See(name string) {
	o.once.Do(func() { o.seen = map[string]bool{} })
	o.seen[name] = true
}

func byOnce() {
	var o Once
	o.See("Ada")
}

func main() {}
