PROGRAM-ID. p.
ENVIRONMENT DIVISION.
CONFIGURATION SECTION.
SPECIAL-NAMES.
    DECIMAL-POINT IS POINT *> want "expected COMMA"
    CURRENCY SIGN IS 5. *> want "expected a literal in quotes"
INPUT-OUTPUT SECTION.
FILE-CONTROL.
    SELECT a ASSIGN "a" ACCESS IS QUICK. *> want "expected SEQUENTIAL, RANDOM or DYNAMIC"
    SELECT b ASSIGN "b" *> want "missing period after the SELECT of b"
    SELECT c INDEXED. *> want "has no ASSIGN clause"
DATA DIVISION.
FILE SECTION.
01 stray PIC X. *> want "expected FD or SD"
FD a BLOCK CONTAINS. *> want "expected an integer"
01 r PIC X.
WORKING-STORAGE SECTION.
01 one PIC X *> want "error: missing period at the end of the entry"
01 two PIC 9 VALUE 1.
   88 low VALUE 1 *> want "missing period"
   88 high VALUE 9.
   88 none. *> want "needs a VALUE clause"
01 three PIC X PIC 9. *> want "PICTURE clause is given twice"
01 four PIC X VALEU "a". *> want "expected a data description clause, or a period, found VALEU"
55 five PIC X. *> want "55 is not a level number"
six PIC X. *> want "expected a level number"
01 seven USAGE COMP-9. *> want "expected a usage"
01 eight RENAMES one. *> want "RENAMES needs level 66"
    DISPLAY "a". *> want "missing PROCEDURE DIVISION header"
