*> --- SPECIAL-NAMES
program-id. p.
environment division.
configuration section.
object-computer. box program collating sequence is missing. *> want "missing is not defined"
special-names.
    gadget is my-gadget *> want "not a device or a switch"
    alphabet twice is "a" "a" *> want "in alphabet twice twice"
    symbolic characters far is 300 *> want "no character has the ordinal 300"
    class wide is "ab" thru "z" *> want "expected one alphanumeric character"
    currency sign is "9". *> want "cannot be a currency symbol"
*> --- headers
program-id. p.
data division.
working-storage section.
01 kept pic x.
linkage section.
01 a. 05 part pic x.
01 b pic x.
01 c pic x based.
01 unused pic x any length. *> want "must be a parameter"
procedure division using
    kept *> want "must be described in the linkage section"
    part *> want "must be at level 01 or 77"
    b
    b *> want "twice"
    c *> want "cannot be BASED"
    returning b *> want "cannot be the RETURNING item too"
    raising ec-nonsense. *> want "not an exception name"
*> --- programs and functions
program-id. p common. *> want "contained in another can be COMMON"
environment division.
configuration section.
repository. function later function absent. *> want "function absent is not defined"
end program p.
program-id. p. *> want "already defined"
end program p.
function-id. later. *> want "needs a RETURNING phrase"
procedure division.
end function later.
*> --- a prototype beside its definition
program-id. p is prototype.
data division. linkage section. 01 a pic x.
procedure division using a.
end program p.
program-id. p.
data division. linkage section. 01 a pic x.
procedure division using a.
end program p.
*> --- GLOBAL names
program-id. outer.
data division.
working-storage section.
01 shared pic 9 global.
01 private pic 9.
procedure division.
program-id. inner.
data division.
working-storage section.
01 a. 05 pic x occurs 1 to 2 depending shared.
01 b. 05 pic x occurs 1 to 2 depending private. *> want "in outer it is not GLOBAL"
end program inner.
end program outer.
