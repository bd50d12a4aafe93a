package door

func (d *Door) Open() {} // want method-redeclared

func (d *Door) Close() {}
