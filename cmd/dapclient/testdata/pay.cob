identification division.
program-id. pay.
data division.
working-storage section.
01 i pic 9 value 0.
01 total pic s9(4)v99 comp-3 value 0.
01 sheet value "a0000b0000c0000".
   05 row-of occurs 3.
      10 tag pic x.
      10 price pic 99v99.

procedure division.
begin.
    display "start"
    perform fill-row varying i from 1 by 1 until i > 3
    if total > 5 display "large" end-if
    call "double" using total
    display total
    stop run returning 3.
fill-row.
    compute price (i) = i * 1.5
    copy sum.
end program pay.

identification division. program-id. double.
data division.
linkage section.
01 amount pic s9(4)v99 comp-3.
procedure division using amount.
    add amount to amount
    goback.
end program double.
