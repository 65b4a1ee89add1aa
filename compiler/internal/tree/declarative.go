package tree

// Declarative runs the handler of that name whose Trigger is OnRequest: the
// routine's own, or a GLOBAL one of a containing program.
type Declarative struct{ Name string }

func (*Declarative) op() {}
