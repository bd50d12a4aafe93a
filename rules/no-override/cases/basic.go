package main

import "fmt"

type Drink struct{}

func (d Drink) Name() string { return "a drink" }

func (d Drink) Serve() {
	fmt.Println("here is", d.Name()) // want no-override
}

type Tea struct{ Drink }

func (t Tea) Name() string { return "your tea" }

func main() { Tea{}.Serve() }
