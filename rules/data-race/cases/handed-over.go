package main

import "fmt"

type Letter struct{ text string }

func read(in chan *Letter, out chan string) {
	for letter := range in {
		out <- letter.text
	}
}

func changedAfterSending() {
	in, out := make(chan *Letter), make(chan string)
	go read(in, out)
	letter := &Letter{"draft"}
	in <- letter
	letter.text = "final" // want data-race
	fmt.Println(<-out)
	close(in)
}

func changedBeforeSending() {
	in, out := make(chan *Letter), make(chan string)
	go read(in, out)
	letter := &Letter{"draft"}
	letter.text = "final"
	in <- letter
	fmt.Println(<-out)
	letter.text = "filed"
	close(in)
}

func sentByValue() {
	in, out := make(chan Letter), make(chan string)
	go func() { out <- (<-in).text }()
	letter := Letter{"draft"}
	in <- letter
	letter.text = "final"
	fmt.Println(<-out, letter)
}

func reusedBuffer() (sum byte) {
	chunks := make(chan []byte, 2)
	go func() {
		defer close(chunks)
		buffer := make([]byte, 1)
		for n := range byte(3) {
			buffer[0] = n // want data-race
			chunks <- buffer
		}
	}()
	for chunk := range chunks {
		sum += chunk[0]
	}
	return sum
}

func freshBuffer() (sum byte) {
	chunks := make(chan []byte, 2)
	go func() {
		defer close(chunks)
		for n := range byte(3) {
			buffer := make([]byte, 1)
			buffer[0] = n
			chunks <- buffer
		}
	}()
	for chunk := range chunks {
		sum += chunk[0]
	}
	return sum
}

func main() {
	changedAfterSending()
	changedBeforeSending()
	sentByValue()
	fmt.Println(reusedBuffer(), freshBuffer())
}
