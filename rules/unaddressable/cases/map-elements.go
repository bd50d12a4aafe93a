package main

type Plant struct {
	height int
	leaves [2]int
	notes  []string
	pot    *Pot
	bed    struct{ row int }
}

type Pot struct{ litres int }

func (p *Plant) Grow() { p.height++ }

func (p *Plant) Measure() int { return p.height }

func (p Plant) Height() int { return p.height }

type Potted struct{ *Plant }

type Garden[T any] map[string]struct{ crop T }

func pick() string { return "fern" }

func byValue(plants map[string]Plant, name string) {
	plants[name].height = 1         // want unaddressable:fix
	plants[name].height++           // want unaddressable:fix
	plants[name].bed.row = 2        // want unaddressable:fix
	plants[name].leaves[0] = 3      // want unaddressable:fix
	plants[name].Grow()             // want unaddressable:fix
	plants[pick()].Grow()           // want unaddressable:unsure
	_ = &plants[name]               // want unaddressable
	_ = &plants[name].height        // want unaddressable
	_ = plants[name].leaves[:]      // want unaddressable
	_ = plants[name].Grow           // want unaddressable
	if plants[name].Measure() > 0 { // want unaddressable
		return
	}

	plants[name].notes[0] = "water"
	plants[name].pot.litres = 4
	plants[name] = Plant{height: plants[name].Height()}
}

func readsItself(plants map[string]Plant) {
	plants["ivy"].notes = append(plants["ivy"].notes, "trim") // want unaddressable:fix
}

func nameIsTaken(plants map[string]Plant, entry int) {
	plants["ivy"].height = entry // want unaddressable:fix
}

func generic(g Garden[int]) {
	g["east"].crop = 1 // want unaddressable:fix
}

func allowed(counts map[string]int, pointers map[string]*Plant, potted map[string]Potted, rows map[int][]Plant) {
	counts["a"]++
	counts["a"] += 2
	pointers["a"].height = 1
	pointers["a"].Grow()
	potted["a"].Grow()
	potted["a"].height = 1
	rows[0][1].Grow()
	rows[0][1].height = 1
}

func main() {}
