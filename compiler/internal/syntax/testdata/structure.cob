*> --- missing headers and periods are forgiven
PROGRAM-ID. p *> want "warning: missing period after the PROGRAM-ID paragraph"
FILE-CONTROL. *> want "warning: missing ENVIRONMENT DIVISION" "warning: missing INPUT-OUTPUT SECTION"
    SELECT f ASSIGN "f".
FD f. *> want "warning: missing DATA DIVISION" "warning: missing FILE SECTION"
01 r PIC X.
WORKING-STORAGE SECTION *> want "warning: missing period after WORKING-STORAGE SECTION"
01 n PIC 9.
PROCEDURE DIVISION *> want "warning: missing period after the PROCEDURE DIVISION header"
main *> want "warning: missing period after the paragraph name main"
    STOP RUN *> want "warning: missing period at the end of the sentence"
*> --- area A shows where a paragraph starts
>>SOURCE FORMAT FIXED
       PROGRAM-ID. p.
       PROCEDURE DIVISION.
       one.
           DISPLAY "a" *> want "warning: missing period"
       two.
           GOBACK.
*> --- end markers
CLASS-ID. c.
OBJECT.
PROCEDURE DIVISION.
METHOD-ID. a.
METHOD-ID. b. *> want "missing END METHOD a before the next method"
END METHOD x. *> want "END METHOD names x, but the method is b"
END CLASS c. *> want "missing END OBJECT before END CLASS"
END PROGRAM c. *> want "END PROGRAM has no program to end"
PROGRAM-ID. outer.
PROGRAM-ID. inner.
END PROGRAM outer. *> want "missing END PROGRAM inner"
*> --- units out of place
CLASS-ID. c.
METHOD-ID. m. *> want "a method cannot be defined in the class itself"
END METHOD m.
OBJECT.
PROCEDURE DIVISION.
    DISPLAY "a". *> want "can hold only methods"
END OBJECT.
END CLASS c.
*> --- no PROGRAM-ID, and a misspelt division
IDENTIFICATION DIVISION.
DATA DIVISION. *> want "expected PROGRAM-ID, found DATA"
PROCEEDURE DIVISION. *> want "expected PROCEDURE, found PROCEEDURE"
    MOVE 1. *> want "expected TO"
*> --- misspelt headers and markers
CLAS-ID. c. *> want "expected CLASS-ID, found CLAS-ID"
OBJECT.
DATA DIVISON. *> want "expected DIVISION"
WORKING STORAGE SECTION. *> want "expected a section header"
01 a PIC X.
PROCEDURE DIVISION.
METHOD-ID. m.
PROCEDURE DIVISION.
END-METHOD m. *> want "expected a statement, found END-METHOD"
END OBJEKT. *> want "expected OBJECT, found OBJEKT"
END CLASS c.
*> --- no PROCEDURE DIVISION header
PROGRAM-ID. p.
DATA DIVISION.
WORKING-STORAGE SECTION.
01 a PIC X.
main. *> want "missing PROCEDURE DIVISION header"
    GOBACK.
*> --- declaratives
PROGRAM-ID. p.
PROCEDURE DIVISION.
DECLARATIVES.
a SECTION. *> want "must begin with a USE statement"
    DISPLAY "a".
END DECLARATIVES.
b SECTION 100. *> want "from 0 to 99"
    USE AFTER ERROR PROCEDURE ON INPUT. *> want "USE must be the first statement"
*> --- directives
>>TURN EC-ALL ON *> want "expected CHECKING"
>>TURN CHECKING ON *> want "expected an exception name"
PROGRAM-ID. p.
