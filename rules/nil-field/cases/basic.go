package main

type Pantry struct{ stock map[string]int }

func (p *Pantry) Add(item string) { p.stock[item]++ }

func main() {
	p := &Pantry{}
	p.Add("rice") // want nil-field:fix
}
