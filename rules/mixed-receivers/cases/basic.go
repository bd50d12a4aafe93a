package main

type Tank struct{ litres int }

func (t *Tank) Fill(litres int) { t.litres += litres }

func (t Tank) IsEmpty() bool { return t.litres == 0 } // want mixed-receivers

func main() {}
