package main

import "fmt"

type Board struct{ squares [8][8]int }

func (b Board) At(row, column int) int { // want large-receiver:fix
	return b.squares[row][column]
}

func main() {
	var b Board
	fmt.Println(b.At(0, 0))
}
