*> --- invocations
program-id. p.
environment division. configuration section.
repository. class base class animal class dog property age.
data division.
working-storage section.
01 pet usage object reference animal.
01 rex usage object reference dog.
01 anything usage object reference.
01 n pic 99.
01 x pic x(4).
procedure division.
    invoke dog "New" returning rex
    invoke dog "New" returning pet
    invoke animal "New" returning rex      *> want "does not conform to"
    set rex to pet                         *> want "AS checks an object's class at run time"
    set rex to pet as dog
    set rex to anything
    invoke pet "Fede"                      *> want "has no method Fede; did you mean Feed?"
    invoke pet "New"                       *> want "a method of the factory of animal"
    invoke animal "Feed" using n           *> want "a method of the instances of animal"
    invoke pet "Feed"                      *> want "takes 1 argument, not 0"
    invoke pet "Feed" using 5
    invoke pet "Feed" using x              *> want "the parameter is numeric"
    invoke pet "Feed" using by reference n *> want "cannot be passed BY REFERENCE"
    invoke pet "Feed" using omitted        *> want "is not OPTIONAL"
    invoke pet "Feed" using n returning n  *> want "returns nothing"
    invoke pet "Meet" using rex
    invoke pet "Meet" using "Tom"
    invoke pet "Meet" using 1 2            *> want "none of the 2 methods named Meet fits"
    invoke anything "Whatever" using n x returning n
    move anything :: "Size" to n           *> want "is a universal reference"
    invoke n "Feed"                        *> want "n is not an object reference"
    invoke self "Feed"                     *> want "SELF is only for a method"
    move age of rex to n
    add 1 to age of pet                    *> want "can be read, but not set"
    if pet > rex continue end-if           *> want "only be tested for equality"
    invoke base "InvokeFinalizers".
end program p.

class-id. animal inherits base.
environment division. configuration section.
repository. class base.
object.
data division. working-storage section.
01 age pic 99 property with no set.
procedure division.
method-id. Feed.
data division. local-storage section. 01 ptr usage pointer.
linkage section. 01 grams pic 9(4).
procedure division using grams.
    set ptr to address of age              *> want "age is data of an object"
    exit program.                          *> want "EXIT PROGRAM must be in a program"
end method Feed.
method-id. Meet.
data division. linkage section. 01 friend usage object reference animal.
procedure division using friend.
end method Meet.
method-id. Meet.
data division. linkage section. 01 called pic x(8).
procedure division using called.
end method Meet.
end object.
end class animal.

class-id. dog inherits animal.
environment division. configuration section.
repository. class animal class base.
object.
procedure division.
method-id. Bark.
procedure division.
    invoke super "Feed" using 1
    invoke super "Bark"                    *> want "animal has no method Bark"
    invoke base of super "Feed".           *> want "not named in the INHERITS clause"
end method Bark.
end object.
end class dog.

*> --- finalizers
class-id. ghost inherits base.
environment division. configuration section.
repository. class base property latest.
factory.
data division. working-storage section.
01 latest usage object reference property.
procedure division.
end factory.
object.
procedure division.
auto-method. finalizer.
data division.
working-storage section.
01 kept usage object reference.
01 shared usage object reference external.
procedure division.
    set kept to self
    set shared to self                     *> want "warning: this store always raises EC-OO-FINALIZABLE"
    set latest of ghost to self            *> want "which is factory data"
    set latest of ghost to null
    goback raising exception ec-size-overflow. *> want "RAISING"
end auto-method.
end object.
end class ghost.
