type QuotaError struct{ used int }

func (e *QuotaError) Error() string { return "over quota" }

func unpasted() error {
	return checkQuota()
}

func elided() error {
	var e *QuotaError
	...
	return e
}

func filledElsewhere() error {
	var e *QuotaError
	fill(&e)
	return e
}

func bare() error {
	var e *QuotaError
	return e // want typed-nil:fix
}
