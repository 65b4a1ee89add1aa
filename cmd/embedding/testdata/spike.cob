*> Calls "sample" before any object, with 64 MB of them, and after dropping them.
identification division.
program-id. spike.
environment division.
configuration section.
repository. class Slab.
data division.
working-storage section.
01 i binary-long.
01 slabs.
   05 held object reference Slab occurs 16000.
procedure division.
    call "sample"
    perform varying i from 1 by 1 until i > 16000
        invoke Slab "New" returning held(i)
    end-perform
    call "sample"
    initialize slabs
    invoke Slab "InvokeFinalizers"
    call "sample"
    stop run.
end program spike.

identification division.
class-id. Slab inherits from Base.
environment division.
configuration section.
repository. class Base.
object.
data division.
working-storage section.
01 contents pic x(4200).
end object.
end class Slab.
