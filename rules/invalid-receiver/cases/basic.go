package main

type Greeter interface{ Name() string }

func (g Greeter) Greet() string { // want invalid-receiver
	return "hello"
}

func main() {}
