*> Like gc.cob, but apart from it, since every major collection scans this table.
identification division.
program-id. old-to-young.
environment division.
configuration section.
repository. class Node.
data division.
working-storage section.
01 i     binary-long.
01 fresh object reference Node.
01 elders.
   05 elder object reference Node occurs 100000.
01 turns  binary-double.
01 result binary-double value 0.
procedure division.
    accept turns from argument-value
    perform varying i from 1 by 1 until i > 100000
        invoke Node "New" returning elder(i)
    end-perform
    invoke Node "InvokeFinalizers"
    move 1 to i
    call "start"
    perform turns times
        add 7919 to i
        if i > 100000 subtract 100000 from i end-if
        invoke Node "New" returning fresh
        invoke elder(i) "Attach" using by value fresh fresh
        add 1 to result
    end-perform
    call "finish" using result
    stop run.
end program old-to-young.
