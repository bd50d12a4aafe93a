package main

import (
	"encoding/json"
	"fmt"
	"os"
	"time"
)

type ID struct{ n int }

func (id ID) MarshalJSON() ([]byte, error) { return json.Marshal(id.n) }

type Order struct {
	ID
	Items []string
}

type Envelope struct{ Order Order }

type Stamp struct {
	time.Time
	cached  string
	Skipped string `json:"-"`
}

type Event struct {
	time.Time
	Kind string
}

func (e Event) MarshalJSON() ([]byte, error) {
	return json.Marshal(map[string]any{"at": e.Time, "kind": e.Kind})
}

type Visit struct {
	time.Time
	Page string
}

func main() {
	json.Marshal(Order{})                          // want promoted-method
	json.NewEncoder(os.Stdout).Encode(&Envelope{}) // want promoted-method
	var v Visit
	json.Unmarshal([]byte(`{"Page":"/"}`), &v) // want promoted-method

	json.Marshal(Stamp{})
	json.Marshal(Event{})
	fmt.Println(Order{})
}
