package main

import "io"

type Animal interface{ Sound() string }

type Pet interface {
	Animal
	Owner() string
}

type Dog struct{ Name string }

func (Dog) Sound() string { return "woof" }

func (Dog) Fetch() {}

type Cat struct{ Name string }

func (Cat) Sound() string { return "meow" }

type Kennel struct{ resident Animal }

func direct(a Animal, p Pet, v any, k Kennel, all []Animal, err error) {
	a.Fetch()          // want interface-selector
	a.Name = "Rex"     // want interface-selector
	_ = v.Name         // want interface-selector
	k.resident.Fetch() // want interface-selector
	all[0].Fetch()     // want interface-selector
	_ = err.Code       // want interface-selector
	_ = a.Owner        // want interface-selector

	a.Sound()
	p.Sound()
	a.(Dog).Fetch()
	if pet, ok := a.(Pet); ok {
		pet.Owner()
	}
}

func switches(v any, a Animal) {
	switch each := v.(type) {
	case Dog, Cat:
		_ = each.Name // want interface-selector
	case *Dog:
		_ = each.Name
	case Animal:
		each.Sound()
	default:
		each.Sound() // want interface-selector
	}
	switch each := a.(type) {
	case Dog, Cat:
		each.Sound()
	}
	switch a.(type) {
	case Dog:
		a.Fetch() // want interface-selector
	}
}

func generic[T Dog | Cat, A Animal](pet T, a A) {
	_ = pet.Name // want interface-selector
	a.Fetch()    // want interface-selector
	a.Sound()
}

func library(r io.Reader) {
	r.Close() // want interface-selector
	r.Read(nil)
}

func shadowed(a Animal) {
	if a, ok := a.(Dog); ok {
		a.Fetch()
	}
}

func main() {}
