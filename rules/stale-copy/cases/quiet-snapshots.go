package main

import (
	"fmt"
	"maps"
)

type Scale struct{ factor int }

func (s Scale) Apply(n int) int { return s.factor * n }

func onePerFactor() []func(int) int {
	var scale Scale
	var all []func(int) int
	for factor := range 3 {
		scale.factor = factor
		all = append(all, scale.Apply)
	}
	return all
}

func changedAfterItsLastUse() {
	scale := Scale{2}
	byName := map[string]func(int) int{"scale": scale.Apply}
	fmt.Println(len(maps.Clone(byName)))
	scale.factor = 3
	fmt.Println(scale.Apply(1))
}

func changedBeforeItsUse() {
	scale := Scale{2}
	byName := map[string]func(int) int{"scale": scale.Apply} // want stale-copy
	scale.factor = 3
	fmt.Println(byName["scale"](1))
}

type Tally struct{ n int }

// The original is still in use, so the fault is the race and not the copy.
func snapshot() {
	tally := &Tally{}
	seen := map[Tally]bool{}
	go func() {
		tally.n++ // want data-race
	}()
	seen[*tally] = true
}

func main() {
	onePerFactor()
	changedAfterItsLastUse()
	changedBeforeItsUse()
	snapshot()
}
