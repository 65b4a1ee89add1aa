*> The work of the BenchmarkGCCobol benchmarks. Its arguments are a number
*> of turns and a kind of work. What lies between the calls of "start" and
*> "finish" is measured, and the latter is given a result to check.
identification division.
program-id. gc-work.
environment division.
configuration section.
repository. class Node class Lease.
data division.
working-storage section.
01 work     pic x(20).
01 turns    binary-double.
01 result   binary-double value 0.
01 nodes    binary-long.
01 fresh    object reference Node.
01 lasting  object reference Node.
01 held     object reference Lease.
01 head     object reference Lease.
procedure division.
    accept turns from argument-value
    accept work from argument-value
    evaluate work
        when "allocate"          perform allocation
        when "binary-trees"      perform binary-trees
        when "finalizers"        perform finalizers
        when "invoke-finalizers" perform invoke-finalizers
        when "long-list"         perform long-list
    end-evaluate
    call "finish" using result
    stop run.

allocation.
    call "start"
    perform turns times
        invoke Node "New" returning fresh
        add 1 to result
    end-perform.

binary-trees.
    invoke Node "Grow" using by value 16 returning lasting
    call "start"
    perform turns times
        invoke Node "Grow" using by value 14 returning fresh
        invoke fresh "CountNodes" returning nodes
        add nodes to result
    end-perform.

finalizers.
    call "start"
    perform turns times
        invoke Lease "New" returning held
    end-perform
    perform release-all.

invoke-finalizers.
    invoke Node "Grow" using by value 9 returning lasting
    call "start"
    perform turns times
        perform 10 times
            invoke Lease "New" returning held
        end-perform
        perform release-all
    end-perform.

long-list.
    call "start"
    perform turns times
        perform 1000000 times
            invoke Lease "New" returning held
            invoke held "Precede" using by value head
            set head to held
        end-perform
        perform release-all
    end-perform.

release-all.
    set held head to null
    invoke Lease "InvokeFinalizers"
    invoke Lease "Total" returning result.
end program gc-work.

identification division.
class-id. Lease inherits from Base.
environment division.
configuration section.
repository. class Base.
factory.
data division.
working-storage section.
01 released binary-double value 0.
procedure division.
method-id. NoteRelease.
procedure division.
    add 1 to released.
end method NoteRelease.

method-id. Total.
data division.
linkage section.
01 answer binary-double.
procedure division returning answer.
    move released to answer.
end method Total.
end factory.

object.
data division.
working-storage section.
01 follower object reference Lease.
procedure division.
method-id. Precede.
data division.
linkage section.
01 other-lease object reference Lease.
procedure division using by value other-lease.
    set follower to other-lease.
end method Precede.

auto-method. finalizer.
procedure division.
    invoke Lease "NoteRelease".
end auto-method.
end object.
end class Lease.
