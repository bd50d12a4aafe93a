package main

import "fmt"

type Oven struct {
	model   string
	degrees int
}

func (o *Oven) Heat(done chan<- bool) {
	o.degrees = 220
	done <- true
}

func (o Oven) Model() string { return o.model }

func main() {
	o := &Oven{model: "B2"}
	done := make(chan bool)
	go o.Heat(done)
	fmt.Println(o.Model()) // want receiver-copy-race:fix
	<-done
}
