package main

type Ringer interface{ Ring() }

type Bell struct{ rings int }

func (b *Bell) Ring() { b.rings++ }

func main() {
	var r Ringer = Bell{} // want method-set:fix
	r.Ring()
}
