package main

type Stepper interface{ Step() }

type Walker struct{ steps int }

func (w Walker) Step()      { w.steps++ } // want lost-write:fix
func (w Walker) Steps() int { return w.steps }

type Runner struct{ laps int }

func (r Runner) Lap() {
	r.laps++ // want lost-write
}

type Swimmer struct{ lengths int }

func (s Swimmer) Turn() {
	s.lengths++ // want lost-write
}

type Rower struct{ strokes int }

func (r Rower) Pull() {
	r.strokes++ // want lost-write
}

type Skater struct{ spins int }

func (s Skater) Spin() {
	s.spins++ // want lost-write
}

type Athlete struct{ Skater }

type Diver struct{ dives int }

func (d Diver) Dive() {
	d.dives++ // want lost-write
}

type Diving interface{ Dive() }

func all[T Diving](divers ...T) {
	for _, d := range divers {
		d.Dive()
	}
}

func newSwimmer() Swimmer { return Swimmer{} }

func main() {
	var w Walker
	steppers := []Stepper{w, Walker{}}
	steppers[0].Step()
	Walker{}.Step()

	runners := map[string]Runner{}
	runners["Ada"].Lap()

	newSwimmer().Turn()

	pull := Rower.Pull
	pull(Rower{})

	var spinner interface{ Spin() } = Athlete{}
	spinner.Spin()

	all(Diver{})
}
