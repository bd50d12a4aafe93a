package main

import (
	"fmt"
	"log"
	"sync"
)

type Name struct{ first string }

func (n Name) String() string { return n.first }

type Member struct {
	Name
	age int
}

type Captain struct {
	Member
	ship string
}

type OnlyName struct{ Name }

type Guarded struct {
	Name
	mu *sync.Mutex
}

type OwnString struct {
	Name
	age int
}

func (o OwnString) String() string { return fmt.Sprint(o.Name, " ", o.age) }

type NamedField struct {
	Name Name
	Age  int
}

type Title struct{ text string }

func (t Title) String() string { return t.text }

// The two methods cancel out, so neither is promoted.
type Both struct {
	Name
	Title
	age int
}

type Ranked[T any] struct {
	*Name
	rank T
}

func main() {
	m := Member{Name{"Ada"}, 36}
	fmt.Println(m)                       // want promoted-method
	fmt.Printf("%+v\n", &m)              // want promoted-method
	log.Println([]Member{m})             // want promoted-method
	fmt.Println(Captain{m, "Heron"})     // want promoted-method
	fmt.Println(Ranked[int]{&m.Name, 1}) // want promoted-method

	fmt.Println(OnlyName{}, Guarded{}, OwnString{}, NamedField{}, Both{})
	fmt.Printf("%#v %T\n", m, m)
	fmt.Println(m.Name, m.age)
}
