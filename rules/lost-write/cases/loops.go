package main

import "slices"

type Invoice struct {
	cents int
	paid  bool
	lines []int
}

func (inv *Invoice) Pay() { inv.paid = true }

func slice(all []Invoice) {
	for _, inv := range all {
		inv.paid = true // want lost-write:fix
	}
}

func withIndex(all []Invoice) {
	for n, inv := range all {
		inv.cents = n // want lost-write:fix
	}
}

func byMethod(all *[]Invoice) {
	for _, inv := range *all {
		inv.Pay() // want lost-write:fix
	}
}

func array(all *[3]Invoice) {
	for _, inv := range all {
		inv.cents *= 2 // want lost-write:fix
	}
}

func inMap(all map[string]Invoice) {
	for _, inv := range all {
		if inv.cents == 0 {
			inv.paid = true // want lost-write:fix
		}
	}
}

func nested(groups [][]Invoice, i int) {
	for _, inv := range groups[i] {
		inv.cents += i // want lost-write:fix
	}
}

func fromCall() {
	for _, inv := range load() {
		inv.paid = true // want lost-write:unsure
	}
}

func iterator(all []Invoice) {
	for _, inv := range slices.All(all) {
		inv.paid = true // want lost-write
	}
}

func load() []Invoice { return nil }

func pointers(all []*Invoice) {
	for _, inv := range all {
		inv.paid = true
	}
}

func storedBack(all []Invoice) {
	for at, inv := range all {
		inv.paid = true
		all[at] = inv
	}
}

func collected(all []Invoice) (paid []Invoice) {
	for _, inv := range all {
		inv.Pay()
		paid = append(paid, inv)
	}
	return paid
}

func throughSliceField(all []Invoice) {
	for _, inv := range all {
		inv.lines[0] = 0
	}
}

func main() {}
