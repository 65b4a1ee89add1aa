*> --- inheritance
class-id. A inherits B.
environment division. configuration section. repository.
class B.
end class A.
class-id. B inherits A. *> want "B cannot inherit from A, which inherits from B"
environment division. configuration section. repository.
class A.
end class B.
class-id. Sealed is final.
end class Sealed.
class-id. C inherits Sealed. *> want "is FINAL"
environment division. configuration section. repository.
class Sealed.
end class C.
class-id. D inherits Sealed. *> want "not a class or interface in the REPOSITORY"
end class D.
class-id. E inherits I. *> want "cannot inherit from the interface"
environment division. configuration section. repository.
interface I.
end class E.
interface-id. I.
procedure division.
end interface I.
class-id. F.
environment division. configuration section. repository.
class I *> want "write INTERFACE I"
class Seald. *> want "did you mean Sealed?"
end class F.
class-id. F. *> want "already defined"
end class F.
*> --- overriding
class-id. A inherits FJBASE.
environment division. configuration section. repository.
class FJBASE.
factory. procedure division.
method-id. InvokeFinalizers override. *> want "is FINAL in BASE"
procedure division. end method InvokeFinalizers.
end factory.
object.
procedure division.
method-id. Plain.
procedure division. end method Plain.
method-id. Fixed is final.
procedure division. end method Fixed.
method-id. Takes.
data division. linkage section. 01 x pic x.
procedure division using x. end method Takes.
method-id. Takes.
data division. linkage section. 01 x pic 9.
procedure division using x. end method Takes.
method-id. Takes. *> want "already defined with the same parameters"
data division. linkage section. 01 x pic 9.
procedure division using x. end method Takes.
method-id. Gives.
data division. linkage section. 01 x pic x.
procedure division returning x. end method Gives.
method-id. Quiet.
procedure division. end method Quiet.
method-id. Made.
data division. linkage section. 01 x object reference A.
procedure division returning x. end method Made.
end object.
end class A.
class-id. B inherits A.
environment division. configuration section. repository.
class A.
object.
procedure division.
method-id. Plain. *> want "write a method with OVERRIDE"
procedure division. end method Plain.
method-id. Fixed override. *> want "is FINAL in A"
procedure division. end method Fixed.
method-id. Takes override. *> want "parameter 1 is PIC X(2), not PIC X(1)"
data division. linkage section. 01 x pic xx.
procedure division using x. end method Takes.
method-id. Gives override. *> want "it returns PIC 9(1), not PIC X(1)"
data division. linkage section. 01 x pic 9.
procedure division returning x. end method Gives.
method-id. Quiet override. *> want "adds EC-USER-OOPS"
procedure division raising ec-user-oops. end method Quiet.
method-id. Fresh override. *> want "inherits no such method"
procedure division. end method Fresh.
method-id. Made override.
data division. linkage section. 01 x object reference B.
procedure division returning x. end method Made.
end object.
end class B.
*> --- several ancestors
class-id. A.
object.
procedure division.
method-id. Size-Of.
data division. linkage section. 01 x pic x.
procedure division returning x. end method Size-Of.
end object.
end class A.
class-id. B.
object.
procedure division.
method-id. Size-Of.
data division. linkage section. 01 x pic 9.
procedure division returning x. end method Size-Of.
end object.
end class B.
class-id. C.
object.
procedure division.
method-id. Size-Of is final.
data division. linkage section. 01 x pic x.
procedure division returning x. end method Size-Of.
end object.
end class C.
class-id. AB inherits A B. *> want "they conflict"
environment division. configuration section. repository.
class A class B.
end class AB.
class-id. AC inherits A C. *> want "one of them is FINAL"
environment division. configuration section. repository.
class A class C.
end class AC.
class-id. C1 inherits C.
environment division. configuration section. repository.
class C.
end class C1.
class-id. C2 inherits C.
environment division. configuration section. repository.
class C.
end class C2.
class-id. Diamond inherits C1 C2.
environment division. configuration section. repository.
class C1 class C2.
end class Diamond.
*> --- interfaces
interface-id. I.
procedure division.
method-id. One.
procedure division. end method One.
method-id. Two.
data division. linkage section. 01 x pic x.
procedure division using x. end method Two.
end interface I.
interface-id. J inherits I.
environment division. configuration section. repository.
interface I.
procedure division.
method-id. One. *> want "already inherited from I"
procedure division. end method One.
end interface J.
class-id. A.
environment division. configuration section. repository.
interface I.
object. implements I. *> want "lacks its method One"
procedure division.
method-id. Two. *> want "BY VALUE in only one"
data division. linkage section. 01 x pic x.
procedure division using by value x. end method Two.
end object.
end class A.
class-id. B.
environment division. configuration section. repository.
class A.
object. implements A. *> want "IMPLEMENTS takes interfaces"
procedure division.
end object.
end class B.
*> --- properties
class-id. A.
object.
data division. working-storage section.
01 total pic 9 property.
01 pair property. *> want "must be elementary"
   05 half pic x occurs 2 property. *> want "is in a table"
procedure division.
method-id. get property total. *> want "already defined"
data division. linkage section. 01 x pic 9.
procedure division returning x. end method.
method-id. get property empty. *> want "has a RETURNING item and no parameters"
procedure division. end method.
method-id. set property empty. *> want "has one parameter"
procedure division. end method.
end object.
end class A.
*> --- parameterized classes
class-id. Box using T.
environment division. configuration section. repository.
class T.
object.
procedure division.
method-id. Put.
data division. linkage section. 01 x object reference T.
procedure division using x. end method Put.
end object.
end class Box.
class-id. A.
end class A.
class-id. B.
environment division. configuration section. repository.
class A class Box
class Good expands Box using A
class Short expands Box using A A *> want "has 1 parameter, but USING gives 2"
class Odd expands A using A *> want "not a parameterized class"
class Knot expands Box using Knot. *> want "defined in terms of itself"
object.
data division. working-storage section.
01 raw object reference Box. *> want "is parameterized"
procedure division.
end object.
end class B.
class-id. C.
environment division. configuration section. repository.
class Box class Good expands Box using C. *> want "a different expansion"
end class C.
*> --- expansions without end
class-id. Nest using T.
environment division. configuration section. repository.
class T class Deeper expands Nest using Nest. *> want "without end"
end class Nest.
class-id. A.
environment division. configuration section. repository.
class Nest class Start-Here expands Nest using A.
end class A.
*> --- a parameterized class that is never expanded
class-id. Box using T. *> want "warning: nothing here EXPANDS Box"
environment division. configuration section. repository.
class T.
end class Box.
