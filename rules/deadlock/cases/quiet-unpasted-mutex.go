func (c *Cache) Get(key string) (Item, error) {
	c.mu.RLock()
	item, ok := c.items[key]
	if !ok {
		c.mu.RUnlock()
		c.mu.Lock()
		defer c.mu.Unlock()
		item = load(key)
		c.items[key] = item
		return item, nil
	}
	c.mu.RUnlock()
	return item, nil
}
