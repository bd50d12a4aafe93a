package main

import "fmt"

type Tool interface{ Use() }

type Saw struct{}

func (*Saw) Use() {}

func newSaw() *Saw { return &Saw{} }

func newTool() Tool { return &Saw{} }

type Maker interface{ Make() Tool }

type SawMaker struct{}

func (SawMaker) Make() *Saw { return nil }

type ToolMaker struct{}

func (ToolMaker) Make() Tool { return newSaw() }

type Factory func() Tool

func useAll([]Tool) {}

func useEach[T Tool]([]T) {}

func containers(saws []*Saw, names []string, byName map[string]*Saw, in chan *Saw) {
	useAll(saws)                   // want no-subtyping
	fmt.Println(names...)          // want no-subtyping
	var _ []any = names            // want no-subtyping
	var _ map[string]Tool = byName // want no-subtyping
	var _ chan Tool = in           // want no-subtyping
	_ = []Tool(saws)               // want no-subtyping
	_ = append([]Tool{}, saws...)  // want no-subtyping

	useAll([]Tool{saws[0]})
	useEach(saws)
	fmt.Println(names)
}

var (
	_ func() Tool = newSaw                     // want no-subtyping
	_ Factory     = func() *Saw { return nil } // want no-subtyping
	_ func(Tool)  = func(*Saw) {}              // want no-subtyping
	_ Maker       = SawMaker{}                 // want no-subtyping
	_ Factory     = SawMaker{}.Make            // want no-subtyping

	_ Factory = newTool
	_ Factory = func() Tool { return newSaw() }
	_ Maker   = ToolMaker{}
)

func main() {}
