package main

import (
	"errors"
	"fmt"
)

type Missing struct{ key string }

func (m Missing) Error() string { return m.key + " is missing" }

type Denied struct{ user string }

func (d *Denied) Error() string { return d.user + " may not" }

func get(key string) error { return fmt.Errorf("get: %w", &Missing{key}) }

func open(user string) error { return &Denied{user} }

func main() {
	var byValue Missing
	fmt.Println(errors.As(get("a"), &byValue)) // want mismatched-assertion

	var notAnError Denied
	fmt.Println(errors.As(open("Ada"), &notAnError)) // want mismatched-assertion

	matching()
}

func matching() {
	var missing *Missing
	var denied *Denied
	fmt.Println(errors.As(get("a"), &missing), errors.As(open("Ada"), &denied))
}
