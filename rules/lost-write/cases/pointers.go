package main

import "fmt"

type Node struct {
	value int
	next  *Node
}

func (n *Node) Clear() {
	n = &Node{} // want lost-write:fix
}

func (n *Node) ClearInPlace() { *n = Node{} }

func (n *Node) Ensure() {
	if n == nil {
		n = &Node{} // want lost-write:unsure
	}
}

func (n *Node) Drop() {
	n = nil // want lost-write
}

func (n *Node) Last() *Node {
	for n.next != nil {
		n = n.next
	}
	return n
}

func (n *Node) Push(value int) *Node {
	n = &Node{value, n}
	return n
}

func (n *Node) Value() int {
	if n == nil {
		n = &Node{}
	}
	return n.value
}

func find(value int, out *Node) {
	out = &Node{value: value} // want lost-write:fix
}

func findInto(value int, out **Node) { *out = &Node{value: value} }

func main() {
	var n Node
	find(3, &n)
	fmt.Println(n.value)
}
