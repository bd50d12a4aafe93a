package main

type Robot struct {
	onBump func()
	Arm
}

type Arm struct{ Grip func() }

func (r *Robot) Speak() {}

func (a Arm) Wave() {}

type Speaker interface{ Speak() }

func main() {
	r := &Robot{}
	r.Speak = func() {} // want invalid-receiver
	r.Wave = func() {}  // want invalid-receiver
	var s Speaker = r
	s.Speak = func() {} // want invalid-receiver

	r.onBump = r.Speak
	r.Grip = func() {}
}
