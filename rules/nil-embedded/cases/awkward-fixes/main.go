package main

func main() {
	f := Far{}
	f.Wait() // want nil-embedded
}
