package main

import (
	"encoding/json"
	"strings"
)

type Account struct{ Name string }

func (a Account) MarshalJSON() ([]byte, error) {
	return json.Marshal(a) // want recursive-method:fix
}

func (a *Account) UnmarshalJSON(data []byte) error {
	if err := json.Unmarshal(data, a); err != nil { // want recursive-method:fix
		return err
	}
	a.Name = strings.TrimSpace(a.Name)
	return nil
}

type Aliased struct{ Name string }

func (a Aliased) MarshalJSON() ([]byte, error) {
	type same = Aliased
	return json.Marshal(same(a)) // want recursive-method
}

type Wrapped struct{ Name string }

func (w Wrapped) MarshalJSON() ([]byte, error) {
	return json.Marshal(struct { // want recursive-method
		Wrapped
		Kind string
	}{w, "wrapped"})
}

type Defined struct{ Name string }

func (d Defined) MarshalJSON() ([]byte, error) {
	type plain Defined
	return json.Marshal(struct {
		plain
		Kind string
	}{plain(d), "defined"})
}

func (d *Defined) UnmarshalJSON(data []byte) error {
	type plain Defined
	return json.Unmarshal(data, (*plain)(d))
}

type Printed struct{ Name string }

func (p Printed) String() string {
	data, _ := json.Marshal(p)
	return string(data)
}

func main() {}
