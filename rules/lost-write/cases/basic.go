package main

import "fmt"

type Odometer struct{ km int }

func (o Odometer) Drive(km int) {
	o.km += km // want lost-write:fix
}

func main() {
	var o Odometer
	o.Drive(12)
	fmt.Println(o.km)
}
