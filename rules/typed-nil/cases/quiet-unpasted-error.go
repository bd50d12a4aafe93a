func (q *Queue) Next() (item any, err error) {
	item, err = q.take()
	if item == nil {
		return nil, err
	}
	return item, nil
}

func (q *Queue) take() (*Job, error) {
	if q.closed {
		return nil, q.explain()
	}
	return &Job{}, nil
}
