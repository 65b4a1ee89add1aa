*> Like gc.cob, but apart from it, since every major collection scans this table.
identification division.
program-id. large-table.
environment division.
configuration section.
repository. class Node.
data division.
working-storage section.
01 i     binary-long value 1.
01 fresh object reference Node.
01 slots.
   05 slot object reference Node occurs 4000000.
01 turns  binary-double.
01 result binary-double value 0.
procedure division.
    accept turns from argument-value
    call "start"
    perform turns times
        perform 100 times
            invoke Node "New" returning fresh
        end-perform
        add 7919 to i
        if i > 4000000 subtract 4000000 from i end-if
        set slot(i) to fresh
        add 1 to result
    end-perform
    call "finish" using result
    stop run.
end program large-table.
