identification division. program-id. rent.
environment division. configuration section.
repository. class base class lease class OrderedCollection.
data division.
working-storage section.
01 one object reference lease.
01 many object reference OrderedCollection.

procedure division.
    invoke lease "new" returning one
    invoke OrderedCollection "new" returning many
    invoke many "AddLast" using one
    set one to null set many to null
    invoke base "InvokeFinalizers"
    stop run.
end program rent.

identification division. class-id. lease inherits base.
environment division. configuration section.
repository. class base.
object.
data division.
working-storage section.
01 days pic 99 value 30.
01 partner object reference.
procedure division.
auto-method. finalizer.
procedure division.
    display "released".
end auto-method.
end object.
end class lease.
