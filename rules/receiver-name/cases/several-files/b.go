package lift

func (lift *Lift) Floor() int { return lift.floor } // want receiver-name:fix
