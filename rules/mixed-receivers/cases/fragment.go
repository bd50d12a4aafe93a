func (a *Account) Deposit(cents int) { ... }

func (a Account) Balance() int { ... } // want mixed-receivers

func (b Branch) Name() string { ... }
