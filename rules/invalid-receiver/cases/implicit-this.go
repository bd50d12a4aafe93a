package main

type Cup struct{ ml int }

func (Cup) Volume() int {
	return this.ml // want invalid-receiver:fix
}

func (_ *Cup) Top() {
	self.ml = self.ml + 10 // want invalid-receiver:fix
}

func (c *Cup) Empty() {
	this.ml = 0 // want invalid-receiver:fix
}

func (*Cup) Pour(c int) {
	this.ml -= c // want invalid-receiver:fix
}

func (this *Cup) Fill() { this.ml = 250 }

func (Cup) Compare(self Cup) int { return self.ml }

func main() {}
