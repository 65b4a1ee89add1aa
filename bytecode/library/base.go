package library

import "github.com/cobvm/cobvm/bytecode"

// baseClasses describes BASE and its interfaces (ISO 1989 16.2, and TR 19755).
func baseClasses() []bytecode.Class {
	newIn := func(class string) bytecode.Method {
		return method("New", reference(bytecode.ObjectType{Class: class, ActiveClass: true}))
	}
	factoryObjectIn := func(class string) bytecode.Method {
		return method("FactoryObject", reference(bytecode.ObjectType{Class: class, ActiveClass: true, Factory: true}))
	}
	invokeFinalizers := method("InvokeFinalizers", nil)
	finalInvokeFinalizers := invokeFinalizers
	finalInvokeFinalizers.Final = true

	return []bytecode.Class{
		{
			Name: BaseFactoryInterface, Interface: true, Finalizer: bytecode.None,
			Instance: bytecode.Side{Methods: []bytecode.Method{newIn(BaseFactoryInterface), invokeFinalizers}},
		},
		{
			Name: BaseInterface, Interface: true, Finalizer: bytecode.None,
			Instance: bytecode.Side{Methods: []bytecode.Method{factoryObjectIn(BaseInterface)}},
		},
		{
			Name: Base, Finalizer: bytecode.None,
			Factory: bytecode.Side{
				Implements: []string{BaseFactoryInterface},
				Methods:    []bytecode.Method{newIn(Base), finalInvokeFinalizers},
			},
			Instance: bytecode.Side{
				Implements: []string{BaseInterface},
				Methods:    []bytecode.Method{factoryObjectIn(Base)},
			},
		},
	}
}
