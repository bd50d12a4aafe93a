package main

import "fmt"

type Monster struct {
	health int
	at     [2]int
}

func wound(m Monster, by int) {
	m.health -= by // want lost-write:fix
}

func woundThroughPointer(m *Monster, by int) { m.health -= by }

func wounded(m Monster, by int) Monster {
	m.health -= by
	return m
}

func clearRow(row [3]int) {
	row[0] = 0 // want lost-write:fix
}

func clearSlice(row []int) { row[0] = 0 }

func step(m Monster) {
	m.at[0]++ // want lost-write
}

func main() {
	orc := Monster{health: 9}
	wound(orc, 2)
	wound(Monster{}, 1)
	woundThroughPointer(&orc, 2)
	orc = wounded(orc, 1)
	var row [3]int
	clearRow(row)
	clearSlice(row[:])
	for _, move := range []func(Monster){step} {
		move(orc)
	}
	heal := func(m Monster) {
		m.health = 10 // want lost-write
	}
	heal(orc)
	fmt.Println(orc, row)
}
