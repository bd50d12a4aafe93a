func (self *Parser) Next() Token { // want receiver-name:fix
	...
	return self.tokens[self.at]
}
