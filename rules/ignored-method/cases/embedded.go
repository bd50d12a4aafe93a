package main

import "fmt"

type Term struct{ number int }

func (t *Term) String() string { return fmt.Sprint("term ", t.number) }

type Update struct {
	Term
	entries []string
}

func main() {
	fmt.Println(Term{1}) // want ignored-method:fix
	// With a pointer, this would print the term and hide the entries.
	fmt.Println(Update{entries: []string{"a"}})
}
