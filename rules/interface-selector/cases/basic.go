package main

import "fmt"

type Vehicle interface{ Wheels() int }

type Truck struct{ load int }

func (Truck) Wheels() int { return 6 }

func main() {
	var v Vehicle = Truck{900}
	fmt.Println(v.load) // want interface-selector
}
