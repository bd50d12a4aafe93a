func (s Shape) Scale(by int) { ... }

func (s Shape) Scale(x, y float64) { ... } // want method-redeclared

func (o Outline) Scale(by int) { ... }
