*> --- words that COBOL-85 or ISO leaves free are names where a program declares them
PROGRAM-ID. p.
DATA DIVISION.
WORKING-STORAGE SECTION.
01 address PIC X.
01 object.
   05 nothing PIC X.
   05 default PIC X.
   05 comp-1 PIC X.
   05 comp-3 PIC 9.
   05 entry PIC X.
   05 self PIC X OCCURS 2 INDEXED BY col.
PROCEDURE DIVISION.
    MOVE address TO nothing default entry comp-3 self (col) nothing OF object
    CALL "q" RETURNING nothing
    PERFORM validate
    PERFORM commit
    GO TO forever.
validate.
    DISPLAY address OF object.
commit.
    EXIT.
forever.
    ROLLBACK.
*> --- a reserved word gets one message, at its declaration
PROGRAM-ID. p.
DATA DIVISION.
WORKING-STORAGE SECTION.
01 t PIC X OCCURS 1 TO 2 DEPENDING ON count.
01 count PIC 9. *> want "COUNT is a reserved word"
01 value PIC 9. *> want "VALUE is a reserved word"
01 section PIC 9. *> want "SECTION is a reserved word"
01 auto-method PIC 9. *> want "AUTO-METHOD is a reserved word"
PROCEDURE DIVISION.
    ADD count TO t value count
    MOVE 1 TO section
    MOVE 1 TO date *> want "DATE is a reserved word"
    PERFORM initialize.
initialize. *> want "INITIALIZE is a reserved word"
    EXIT.
*> --- inside a class the object words are reserved
CLASS-ID. c.
OBJECT.
DATA DIVISION.
WORKING-STORAGE SECTION.
01 self PIC X. *> want "SELF is a reserved word"
END OBJECT.
END CLASS c.
