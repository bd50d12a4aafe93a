package main

import "fmt"

type Seat struct{ row, number int }

func (s *Seat) String() string { return fmt.Sprintf("row %d, seat %d", s.row, s.number) }

func main() {
	s := Seat{4, 11}
	fmt.Println(s) // want ignored-method:fix
}
