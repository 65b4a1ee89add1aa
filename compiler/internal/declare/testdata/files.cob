*> --- file entries
program-id. p.
environment division.
input-output section.
file-control.
select lonely assign "a". *> want "has no FD or SD entry"
select no-key assign "a" organization indexed. *> want "needs a RECORD KEY"
select far-key assign "a" organization indexed record key outside. *> want "not in a record of file far-key"
select no-number assign "a" organization relative access random. *> want "needs a RELATIVE KEY"
select plain assign "a" access dynamic. *> want "RANDOM and DYNAMIC access need"
select bad-status assign "a" file status outside. *> want "two alphanumeric characters"
select empty assign "a".
select paged assign "a".
select with-object assign "a".
select short assign undeclared.
data division.
file section.
fd no-key. 01 r1 pic x.
fd far-key. 01 r2 pic x.
fd no-number. 01 r3 pic x.
fd plain. 01 r4 pic x.
fd bad-status. 01 r5 pic x.
fd empty. *> want "needs a record description"
fd paged linage 10 footing 11. 01 r6 pic x. *> want "the footing starts at line 11"
fd with-object. 01 r7 object reference. *> want "cannot hold object references"
fd short record contains 1. 01 r8 pic xx. *> want "warning: r8 has 2 bytes"
fd short. 01 r9 pic x. *> want "already described"
working-storage section.
01 outside pic x(3).
*> --- a misspelled FD earns one message
program-id. p.
environment division.
input-output section.
file-control.
select ledger assign "a".
data division.
file section.
fd legder. 01 r pic x. *> want "did you mean ledger?"
