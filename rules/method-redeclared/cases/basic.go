package main

type Lamp struct{ on bool }

func (l Lamp) IsOn() bool { return l.on }

func (l *Lamp) IsOn() bool { return l != nil && l.on } // want method-redeclared

func main() {}
