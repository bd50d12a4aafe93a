package main

import "fmt"

type Receipt struct{ total int }

func (r Receipt) Print() { fmt.Println("total:", r.total) }

func main() {
	var r Receipt
	defer r.Print() // want stale-copy:fix
	r.total = 30
}
