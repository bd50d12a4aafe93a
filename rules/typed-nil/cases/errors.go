package main

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

type ParseError struct{ line int }

func (e *ParseError) Error() string { return fmt.Sprint("line ", e.line) }

func parse(text string) *ParseError {
	if text == "" {
		return &ParseError{1}
	}
	return nil
}

func alwaysFails() *ParseError { return &ParseError{2} }

func passedOn(text string) error {
	return parse(text) // want typed-nil
}

func withResult(text string) (int, error) {
	problem := parse(text)
	return len(text), problem // want typed-nil
}

func throughVariable(text string) error {
	problem := parse(text)
	return problem // want typed-nil:fix
}

func namedResult(text string) (err error) {
	err = parse(text) // want typed-nil
	return
}

func reusedVariable(text string) {
	_, err := strconv.Atoi(text)
	fmt.Println(err)
	err = parse(text) // want typed-nil
	if err != nil {
		fmt.Println("failed")
	}
}

func checkedFirst(text string) error {
	if problem := parse(text); problem != nil {
		return problem
	}
	return nil
}

func leftEarly(text string) error {
	problem := parse(text)
	if problem == nil {
		return nil
	}
	return problem
}

func neverNil() error { return alwaysFails() }

func keptConcrete(text string) bool { return parse(text) == nil }

func filledByAs(err error) error {
	var problem *ParseError
	if errors.As(err, &problem) {
		return problem
	}
	return nil
}

type Problems []string

func (p Problems) Error() string { return strings.Join(p, "; ") }

func nilSlice(name string) error {
	var all Problems
	if name == "" {
		all = append(all, "no name")
	}
	return all // want typed-nil
}

func nilSliceChecked(name string) error {
	var all Problems
	if name == "" {
		all = append(all, "no name")
	}
	if len(all) > 0 {
		return all
	}
	return nil
}

func main() {}
