package main

import "fmt"

type Grade int

func (g Grade) String() string {
	return fmt.Sprintf("grade %v", g) // want recursive-method:fix
}

func main() { fmt.Println(Grade(3)) }
