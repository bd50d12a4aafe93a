package main

type Steps interface {
	Prepare()
	Cook()
}

type Recipe struct{ Steps }

func (r Recipe) Make() {
	r.Prepare()
	r.Cook()
}

type Soup struct{ Recipe }

func (Soup) Prepare() {}
func (Soup) Cook()    {}

type partial struct{ Steps }

func (partial) Prepare() {}

func templateLeftUnset() {
	s := Soup{}
	s.Make() // want nil-embedded
}

func templateSet() {
	s := &Soup{}
	s.Steps = s
	s.Make()
}

func declaredOnOuter() { partial{}.Prepare() }

func leftToEmbedded() {
	p := partial{}
	p.Cook() // want nil-embedded
}

func main() {}
