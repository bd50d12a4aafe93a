package main

import "fmt"

type Short struct{ n int }

func (s Short) String() string { return fmt.Sprint("short ", s) } // want recursive-method

type Twice struct{ n int }

func (t Twice) String() string {
	first := fmt.Sprint(t)       // want recursive-method:fix
	return first + fmt.Sprint(t) // want recursive-method:fix
}

type Shadowing string

func (s Shadowing) String() string {
	string := "value "
	return string + fmt.Sprint(s) // want recursive-method
}

type Tags []string

func (t Tags) String() string {
	switch {
	case len(t) == 0:
		return "none"
	default:
		return fmt.Sprintf("%v", t) // want recursive-method:fix
	}
}

func main() {}
