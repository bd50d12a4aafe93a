package main

import "fmt"

type Person struct{ name string }

type Pilot struct {
	Person
	hours int
}

func greet(p Person) { fmt.Println("hello,", p.name) }

func main() {
	pilot := Pilot{Person{"Ada"}, 300}
	greet(pilot) // want no-subtyping:fix
}
