package main

type Scores map[string]int

func (s *Scores) Award(name string) { (*s)[name]++ } // want needless-pointer

func main() {
	s := Scores{}
	s.Award("Ada")
}
