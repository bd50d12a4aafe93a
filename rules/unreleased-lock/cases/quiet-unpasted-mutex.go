func (c *Cache) Get(key string) (Item, error) {
	c.mu.Lock()
	item, ok := c.items[key]
	if !ok {
		c.mu.Unlock()
		return item, errNo
	}
	c.mu.Unlock()
	return item, nil
}
