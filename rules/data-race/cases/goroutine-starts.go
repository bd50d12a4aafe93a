package main

import (
	"fmt"
	"sync"
	"time"
)

type Mill struct {
	wg                                                             sync.WaitGroup
	byFunction, byMethod, byValue, byExpression, byInterface, deep int
}

func grind(m *Mill) {
	defer m.wg.Done()
	m.byFunction++ // want data-race
}

func (m *Mill) sift() {
	defer m.wg.Done()
	m.byMethod++ // want data-race
}

func (m *Mill) bag() {
	defer m.wg.Done()
	m.byValue++ // want data-race
}

func (m *Mill) weigh() {
	defer m.wg.Done()
	m.byExpression++ // want data-race
}

func (m *Mill) Run() {
	defer m.wg.Done()
	m.byInterface++ // want data-race
}

func (m *Mill) stack() {
	defer m.wg.Done()
	m.lift()
}

func (m *Mill) lift() { bump(&m.deep) }

func bump(n *int) {
	*n++ // want data-race
}

func named() {
	m := &Mill{}
	bag := m.bag
	var runner interface{ Run() } = m
	for range 2 {
		m.wg.Add(6)
		go grind(m)
		go m.sift()
		go bag()
		go (*Mill).weigh(m)
		go runner.Run()
		go m.stack()
	}
	m.wg.Wait()
}

func nested() int {
	sacks := 0
	var wg sync.WaitGroup
	wg.Go(func() {
		wg.Go(func() {
			sacks = 1 // want data-race
		})
	})
	seen := sacks
	wg.Wait()
	return seen
}

func timer() int {
	rang := 0
	done := make(chan bool)
	time.AfterFunc(time.Millisecond, func() {
		rang = 1 // want data-race
		close(done)
	})
	seen := rang
	<-done
	return seen
}

func writtenBeforeStart() {
	sacks := 1
	done := make(chan int)
	sacks++
	go func() { done <- sacks }()
	time.AfterFunc(0, func() { done <- sacks })
	fmt.Println(<-done, <-done)
}

func argumentIsCopied() {
	sacks := 1
	done := make(chan int)
	go func(n int) { done <- n }(sacks)
	sacks++
	fmt.Println(<-done, sacks)
}

type Sack struct{ kilos int }

func (s Sack) report(out chan int) { out <- s.kilos }

func receiverIsCopied() {
	s := Sack{25}
	done := make(chan int)
	go s.report(done)
	s.kilos++
	fmt.Println(<-done, s)
}

func main() {
	named()
	fmt.Println(nested(), timer())
	writtenBeforeStart()
	argumentIsCopied()
	receiverIsCopied()
}
