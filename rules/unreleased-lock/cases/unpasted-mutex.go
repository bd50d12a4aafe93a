func (c *Cache) Get(key string) (Item, error) {
	c.mu.Lock()
	item, ok := c.items[key]
	if !ok {

		return item, errNo // want unreleased-lock
	}
	c.mu.Unlock()
	return item, nil
}
