package main

import "fmt"

type RangeError struct{ value int }

func (e *RangeError) Error() string { return fmt.Sprint(e.value, " is out of range") }

func validate(percent int) error {
	var problem *RangeError
	if percent > 100 {
		problem = &RangeError{percent}
	}
	return problem // want typed-nil:fix
}

func main() {
	if err := validate(5); err != nil {
		fmt.Println("refused")
	}
}
