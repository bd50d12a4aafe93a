type Options struct{ retries int }

func (o Options) Retrying() *Options {
	...
	return &o
}

func (o Options) Apply() {
	configure(&o)
}

func (o Options) IsDefault() bool {
	return &o == defaults // want receiver-address
}
