package main

import clock "time"

type Diary struct {
	owner string
	byDay map[clock.Weekday]string
}

func (d *Diary) Plan(text string) { d.byDay[clock.Monday] = text }

type Guests struct {
	host string
	seen map[string]struct{ visits int }
}

func (g *Guests) See(name string) { g.seen[name] = struct{ visits int }{1} }

type Notes struct {
	owner   string
	byTitle map[string]string
}

func (n *Notes) Add(title string) { n.byTitle[title] = "" }

func renamedImport() {
	d := &Diary{owner: "Ada"}
	d.Plan("swim") // want nil-field
}

func unnamedElement() {
	g := &Guests{}
	g.See("Ada") // want nil-field
}

func explicitNil() {
	n := &Notes{byTitle: nil}
	n.Add("ideas") // want nil-field
}

func main() {}
