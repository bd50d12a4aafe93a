package main

import (
	"errors"
	"fmt"
	"reflect"
)

type Refused struct{}

func (Refused) Error() string { return "refused" }

func (r Refused) As(target any) bool {
	pointer, ok := target.(**Refused)
	if ok {
		*pointer = &r
	}
	return ok
}

type Size struct{ bytes int }

func main() {
	var err error = Refused{}
	var refused *Refused
	fmt.Println(errors.As(err, &refused))

	var held any = &Size{4}
	held = reflect.ValueOf(held).Elem().Interface()
	fmt.Println(held.(Size).bytes)
}
