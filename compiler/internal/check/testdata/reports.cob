*> --- descriptions
program-id. p.
environment division.
input-output section.
file-control.
    select f assign to "f".
    select g assign to "g" organization relative.
data division.
file section.
fd f reports are r flat.                          *> want "both or neither must have a CODE"
fd g report is keyed.                             *> want "a report file must be sequential"
working-storage section.
01 a pic 9.
01 b pic 9.
01 c pic 9.
report section.
rd r code "A" controls a b page 20 lines 40 columns first detail 3 last detail 15.
01 line 4.                                        *> want "needs a TYPE clause"
01 type ph line 3.                                *> want "gives a page heading lines 1 to 2"
01 type ph.                                       *> want "already has a page heading"
01 type ch.                                       *> want "say which one"
01 type cf c.                                     *> want "c is not in the CONTROL clause"
01 d type de next group 18.                       *> want "outside the body of the page"
   05 line 5 column 38 value "wide".              *> want "ends in column 41, but the page is 40 wide"
   05 line 5.                                     *> want "line 5 is not below line 5"
   05 line 6.
      10 column 1 value "one".
      10 column 3 value "two".                    *> want "overlaps an earlier one"
01 type cf a.
   05 major pic 9 sum c reset on b.               *> want "RESET needs a control that is higher"
   05 loop pic 9 sum loop.                        *> want "depends on itself"
01 minor type cf b.
   05 pic 9 sum major.                            *> want "in the footing of a higher control"
   05 pic 9 sum c upon minor.                     *> want "UPON needs a detail"
rd flat.
01 type pf.                                       *> want "needs a PAGE clause"
01 type de line 1.                                *> want "can only be relative"
01 type de column 1 pic 9 source a.               *> want "COLUMN needs a LINE clause"
01 type de line plus 1.
   05 columns 1 2 3 pic 9 sources a b.            *> want "there are 2 operands, but the entry has 3 repetitions"
   05 column 5 pic 9 source a value 1.            *> want "only one of SOURCE, VALUE and SUM"
   05 column 6 pic 9 varying v.                   *> want "VARYING needs OCCURS"
rd keyed page 10 heading 4 first detail 2.        *> want "FIRST DETAIL is 2, which is before HEADING, 4"
01 type de.
rd stray.                                         *> want "in the REPORT clause of no FD"
01 type de.
procedure division.
    generate d.
end program p.
*> --- statements and operands
program-id. q.
environment division.
input-output section.
file-control.
    select f assign to "f".
data division.
file section.
fd f global report is r.
working-storage section.
01 word pic x.
local-storage section.
01 n pic 9.
report section.
rd r global.
01 h type rh line plus 1.
   05 column 1 pic 9 source missing.              *> want "missing is not defined"
   05 column 2 pic x source 1 + 2 / line-counter. *> want "needs a numeric or numeric-edited PICTURE"
01 d type de line plus 1 present when word = "A".
   05 part column 1 pic 9 sum word.               *> want "word is not numeric"
   05 column 2 occurs 2 step 1 varying v pic 9 source v.
   05 column 5 pic 9 source n.                    *> want "n serves a GLOBAL report"
procedure division.
declaratives.
one section. use before reporting d.
    generate d.                                   *> want "cannot be in a USE BEFORE REPORTING"
two section. use before reporting d.              *> want "already covers this"
end declaratives.
main section.
    open input f                                  *> want "only for OUTPUT or EXTEND"
    initiate d                                    *> want "d is a report group, not a report"
    generate h                                    *> want "needs a detail or a report"
    generate part                                 *> want "not a report group at level 01"
    generate r                                    *> want "needs a CONTROL clause"
    suppress printing.                            *> want "must be in a USE BEFORE REPORTING"
program-id. inner.
procedure division.
    generate d.
end program inner.
end program q.
