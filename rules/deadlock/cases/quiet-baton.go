package lib

import "log"

type Turn struct{ baton chan int }

func NewTurn() *Turn { return &Turn{baton: make(chan int)} }

func (t *Turn) Play(name string) {
	for {
		n := <-t.baton
		log.Println(name, n)
		t.baton <- n + 1
	}
}

func (t *Turn) Begin() { t.baton <- 0 }
