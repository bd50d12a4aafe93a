package main

type Kettle struct{ degrees int }

func (this *Kettle) Heat() { // want receiver-name:fix
	this.degrees++
}

func main() {}
