package main

import (
	"fmt"
	"sync"
	"time"
)

func sendThenReceive() int {
	n, done := 0, make(chan bool, 1)
	go func() {
		n = 1
		done <- true
	}()
	<-done
	return n
}

func unbufferedReceiveThenSend() int {
	n, done := 0, make(chan bool)
	go func() {
		n = 1
		<-done
	}()
	done <- true
	return n
}

func bufferedReceiveThenSend() int {
	n, done := 0, make(chan bool, 1)
	go func() {
		n = 1 // want data-race
		<-done
	}()
	done <- true
	return n
}

func writeAfterSend() int {
	n, done := 0, make(chan bool)
	go func() {
		done <- true
		n = 1 // want data-race
	}()
	<-done
	return n
}

func closed() int {
	n, done := 0, make(chan bool)
	go func() {
		defer close(done)
		n = 1
	}()
	<-done
	return n
}

func ranged() int {
	n, steps := 0, make(chan int)
	go func() {
		steps <- 1
		n = 1
		close(steps)
	}()
	for range steps {
	}
	return n
}

func waitsForOneOfTwo() int {
	a, b, done := 0, 0, make(chan bool, 2)
	go func() {
		a = 1
		done <- true
	}()
	<-done
	go func() {
		b = 1 // want data-race
		done <- true
	}()
	return a + b
}

func waitsForAll() int {
	var parts [3]int
	done := make(chan bool)
	for at := range parts {
		go func() {
			parts[at] = at
			done <- true
		}()
	}
	for range parts {
		<-done
	}
	return parts[0] + parts[1] + parts[2]
}

func wrongChannel() int {
	n, done, other := 0, make(chan bool, 1), make(chan bool, 1)
	other <- true
	go func() {
		n = 1 // want data-race
		done <- true
	}()
	<-other
	return n
}

func relayed() int {
	n, first, second := 0, make(chan bool), make(chan bool)
	go func() {
		n = 1
		close(first)
	}()
	go func() {
		<-first
		close(second)
	}()
	<-second
	return n
}

func timeoutArm() int {
	n, done := 0, make(chan bool)
	go func() {
		time.Sleep(5 * time.Millisecond)
		n = 1 // want data-race
		close(done)
	}()
	select {
	case <-done:
	case <-time.After(time.Millisecond):
	}
	return n
}

func usedOnlyInItsArm() int {
	n, done := 0, make(chan bool)
	go func() {
		n = 1
		close(done)
	}()
	select {
	case <-done:
		return n
	case <-time.After(time.Millisecond):
		return -1
	}
}

func defaultArm() int {
	n, done := 0, make(chan bool)
	go func() {
		n = 1 // want data-race
		close(done)
	}()
	select {
	case <-done:
	default:
	}
	return n
}

func asLock() {
	n, lock := 0, make(chan struct{}, 1)
	var wg sync.WaitGroup
	for range 3 {
		wg.Go(func() {
			lock <- struct{}{}
			n++
			<-lock
		})
	}
	wg.Wait()
}

func asSemaphore() {
	n, slots := 0, make(chan bool, 2)
	var wg sync.WaitGroup
	for range 3 {
		wg.Go(func() {
			slots <- true
			n++ // want data-race
			<-slots
		})
	}
	wg.Wait()
}

func sleeps() int {
	n := 0
	go func() {
		n = 1 // want data-race
	}()
	time.Sleep(20 * time.Millisecond)
	return n
}

func main() {
	fmt.Println(sendThenReceive(), unbufferedReceiveThenSend(), bufferedReceiveThenSend(), writeAfterSend())
	fmt.Println(closed(), ranged(), waitsForOneOfTwo(), waitsForAll(), wrongChannel(), relayed())
	fmt.Println(timeoutArm(), usedOnlyInItsArm(), defaultArm())
	asLock()
	asSemaphore()
	fmt.Println(sleeps())
}
