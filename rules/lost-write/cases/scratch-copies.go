package scratch

import (
	"encoding/json"
	"log"
	"math"
	"time"
)

type Vec struct{ X, Y float64 }

func (v *Vec) normalise() {
	length := math.Hypot(v.X, v.Y)
	v.X, v.Y = v.X/length, v.Y/length
}

func (v Vec) Angle() float64 {
	v.normalise()
	return math.Acos(v.X)
}

type Cursor struct {
	text string
	at   int
}

func (c *Cursor) Next() byte {
	c.at++
	return c.text[c.at-1]
}

// Peek works on a copy so that the caller's place is kept.
func (c Cursor) Peek() byte { return c.Next() }

type User struct{ Name, Password string }

func (u User) MarshalJSON() ([]byte, error) {
	type plain User
	u.Password = ""
	return json.Marshal(plain(u))
}

func (u User) String() string {
	u.Password = "***"
	return u.Name + ":" + u.Password
}

func LogAll(users []User) {
	for _, u := range users {
		u.Password = ""
		log.Println(u.Name, u.Password)
	}
}

type Options struct{ Retries int }

func Dial(options Options) func() int {
	if options.Retries == 0 {
		options.Retries = 3
	}
	return options.retries
}

func (o Options) retries() int { return o.Retries }

type Bits uint

func (b Bits) Count() (n int) {
	for ; b != 0; b &= b - 1 {
		n++
	}
	return n
}

func Describe(options *Options) int {
	if options == nil {
		options = &Options{Retries: 3}
	}
	return options.Retries
}

func Backoff(options Options) {
retry:
	if options.Retries > 0 {
		time.Sleep(time.Second)
		options.Retries--
		goto retry
	}
}

func Named() (u User) {
	defer func() { u.Password = "" }()
	return User{"Ada", "secret"}
}
