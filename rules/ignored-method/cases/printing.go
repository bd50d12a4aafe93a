package main

import (
	"fmt"
	"io"
	"log"
	"os"
	"strconv"
)

type Money struct{ cents int }

func (m *Money) String() string { return fmt.Sprintf("$%.2f", float64(m.cents)/100) }

type Fault struct{ code int }

func (f *Fault) Error() string { return "fault " + strconv.Itoa(f.code) }

type Secret struct{ text string }

func (s *Secret) Format(f fmt.State, verb rune) { io.WriteString(f, "***") }

type Level int

func (l *Level) String() string { return [...]string{"low", "high"}[*l] }

type Bill struct{ Total Money }

type privateBill struct{ total Money }

type Pair[T any] struct{ a, b T }

func (p *Pair[T]) String() string { return fmt.Sprint(p.a, "/", p.b) }

type Price = Money

func price() Money { return Money{5} }

func main() {
	m := Money{250}
	fmt.Printf("%v\n", m)                 // want ignored-method:fix
	fmt.Printf("%5d %s\n", 1, m)          // want ignored-method:fix
	fmt.Printf("%[2]v %[1]d\n", 1, m)     // want ignored-method:fix
	log.Print(Money{1})                   // want ignored-method:fix
	fmt.Fprintln(os.Stderr, price())      // want ignored-method:fix
	_ = fmt.Errorf("cannot pay %+v", m)   // want ignored-method:fix
	fmt.Println([]Money{m})               // want ignored-method:fix
	fmt.Println(map[string]Money{"a": m}) // want ignored-method:fix
	fmt.Println(Bill{m})                  // want ignored-method:fix
	fmt.Println(Fault{3})                 // want ignored-method:fix
	fmt.Printf("%d\n", Secret{"pin"})     // want ignored-method:fix
	fmt.Println(Level(1))                 // want ignored-method:fix
	fmt.Println(Pair[int]{1, 2})          // want ignored-method:fix
	fmt.Println(Price{9})                 // want ignored-method:fix

	fmt.Println(&m, []*Money{&m}, m.String(), m.cents)
	fmt.Printf("%d %T %#v\n", m, m, m)
	fmt.Printf("%d\n", Level(1))
	// A value receiver would not be called here either: fmt cannot reach an unexported field's methods.
	fmt.Println(privateBill{m})
}
