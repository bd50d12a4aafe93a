package main

import (
	"encoding/json"
	"fmt"
	"os"
)

type Colour struct{ r, g, b uint8 }

func (c *Colour) MarshalJSON() ([]byte, error) {
	return json.Marshal(fmt.Sprintf("#%02x%02x%02x", c.r, c.g, c.b))
}

type Code struct{ digits string }

func (c *Code) MarshalText() ([]byte, error) { return []byte(c.digits), nil }

type Theme struct{ Accent Colour }

type Hidden struct {
	Accent Colour `json:"-"`
	Name   string
}

func main() {
	c := Colour{1, 2, 3}
	theme := Theme{c}
	byName := map[string]Colour{"sea": c}
	json.Marshal(c)                      // want ignored-method:fix
	json.MarshalIndent(theme, "", " ")   // want ignored-method:fix
	json.NewEncoder(os.Stdout).Encode(c) // want ignored-method:fix
	json.Marshal(byName)                 // want ignored-method:fix
	json.Marshal(&byName)                // want ignored-method:fix
	json.Marshal([2]Colour{c, c})        // want ignored-method:fix
	json.Marshal(Code{"42"})             // want ignored-method:fix

	json.Marshal(&c)
	json.Marshal(&theme)
	json.Marshal([]Colour{c})
	json.Marshal([]Theme{theme})
	json.Marshal(Hidden{c, "dusk"})
	fmt.Println(c)
}
