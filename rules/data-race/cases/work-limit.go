// note: reached its work limit

package main

// Each level calls the next eight times, which is more than the analysis follows.
func a(n *int) {
	b(n)
	b(n)
	b(n)
	b(n)
	b(n)
	b(n)
	b(n)
	b(n)
}
func b(n *int) {
	c(n)
	c(n)
	c(n)
	c(n)
	c(n)
	c(n)
	c(n)
	c(n)
}
func c(n *int) {
	d(n)
	d(n)
	d(n)
	d(n)
	d(n)
	d(n)
	d(n)
	d(n)
}
func d(n *int) {
	e(n)
	e(n)
	e(n)
	e(n)
	e(n)
	e(n)
	e(n)
	e(n)
}
func e(n *int) {
	f(n)
	f(n)
	f(n)
	f(n)
	f(n)
	f(n)
	f(n)
	f(n)
}
func f(n *int) {
	g(n)
	g(n)
	g(n)
	g(n)
	g(n)
	g(n)
	g(n)
	g(n)
}
func g(n *int) { *n++ }

func main() {
	n, done := 0, make(chan bool)
	go func() {
		a(&n)
		close(done)
	}()
	<-done
	a(&n)
}
