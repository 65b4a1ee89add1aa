*> strict
PROGRAM-ID. p.
DATA DIVISION.
WORKING-STORAGE SECTION.
78 most VALUE 3. *> want "level 78 is an extension"
01 n PIC 9 COMP-3. *> want "COMP-3 is an extension"
01 m PIC 9 PACKED-DECIMAL.
01 t PIC X OCCURS 3. *> want "OCCURS at level 01 or 77 is an extension"
01 address PIC X. *> want "using the reserved word ADDRESS as a name is an extension"
PROCEDURE DIVISION.
main SECTION 10. *> want "a segment number is obsolete"
    ALTER a TO b *> want "ALTER is obsolete"
    MOVE LENGTH OF n TO m *> want "LENGTH OF is an extension"
    DISPLAY n UPON SYSERR *> want "DISPLAY UPON SYSERR without a mnemonic name is an extension"
    STOP "a" *> want "STOP with a literal is obsolete"
    STOP RUN RETURNING 1. *> want "RETURNING or GIVING status is an extension"
