package bytecode

// Class is a class or an interface. Classes refer to each other by external
// name, in any letter case, so that they can live in different modules.
type Class struct {
	Name      string
	Interface bool
	Final     bool
	Inherits  []string
	Instance  Side // an interface has only this side
	Factory   Side
	Finalizer int // a routine, or None

	SourceName   string // as CLASS-ID spells it, if AS gives another
	NationalName bool   // AS gives a national literal
	// Member, in an expansion of a built-in class, is the class or interface of its members.
	Member string
}

// Side is what a class declares for its instances or for its factory.
type Side struct {
	Implements []string
	Methods    []Method // inherited ones are not repeated
}

// Accessor tells a property's methods from ordinary ones.
type Accessor uint8

const (
	NotAccessor Accessor = iota
	Getter
	Setter
)

// Method is a method's interface, and where its code is.
type Method struct {
	Name string // for an accessor, the property's
	// Selector is equal for a method and those that override or implement it,
	// and differs between overloads.
	Selector  string
	Accessor  Accessor
	Final     bool
	Signature Signature
	Routine   int // None in an interface and in the built-in classes
}

// Passing is how an argument reaches a parameter.
type Passing uint8

const (
	ByReference Passing = iota
	ByContent           // arguments only
	ByValue
	Omitted // arguments only
)

// Signature is a procedure division header.
type Signature struct {
	Params []Param
	Result *Type
	// RaisesConditions and RaisesObjects are the RAISING phrase.
	RaisesConditions []string
	RaisesObjects    []ObjectType
}

// Param is a formal parameter.
type Param struct {
	Name     string
	Passing  Passing
	Optional bool
	Type     Type
}
