package main

import "fmt"

type Player struct{ name string }

func (p Player) Is(other *Player) bool {
	return &p == other // want receiver-address:fix
}

func main() {
	p := &Player{"Ada"}
	fmt.Println(p.Is(p))
}
