PROGRAM-ID. p.
DATA DIVISION.
WORKING-STORAGE SECTION.
01 a PIC 9.
PROCEDURE DIVISION.
independent-mistakes.
    MOVE a b *> want "expected TO, found b"
    ADD 1 TO *> want "expected a data name or a literal, found COMPUTE"
    COMPUTE a = (a + 1 *> want "expected ')'"
    DIVIDE a BY 2 *> want "expected GIVING"
    MOVE 1 TO a + 1 *> want "unexpected '+' in the MOVE statement"
    MOVE t (1) (2) TO a *> want "subscripts all go in one pair"
    GO TO x y *> want "expected DEPENDING"
    RAISE EC-SIZE *> want "the word EXCEPTION must come before EC-SIZE"
    START f KEY NOT = a. *> want "NOT EQUAL"
scopes-survive-a-mistake.
    IF a = *> want "expected a data name or a literal"
        DISPLAY "a"
    ELSE
        READ *> want "expected a file name"
            AT END DISPLAY "b"
            NOT AT END MOVE a *> want "expected TO"
        END-READ
    END-IF
    EVALUATE a
        WHEN 1 THRU *> want "expected a data name or a literal"
            CONTINUE
        WHEN OTHER
            PERFORM VARYING a FROM 1 TO 9 *> want "expected UNTIL"
                CONTINUE
            END-PERFORM
    END-EVALUATE.
misspelt-verbs.
    MOVE 1 TO a
    DISPLY "a" *> want "DISPLY is not a statement; did you mean DISPLAY?"
    CONTINUE.
    WHILE a = 1 *> want "COBOL has PERFORM UNTIL"
        CONTINUE
    END-PERFORM.
stray-periods.
    IF a = 1
        DISPLAY "a".
    ELSE *> want "ELSE has no matching IF"
        DISPLAY "b".
    END-IF.
    PERFORM UNTIL a = 1 *> want "this PERFORM has no END-PERFORM"
        DISPLAY "a".
    END-PERFORM.
    PERFORM x UNTIL a = 1
    END-PERFORM *> want "takes no END-PERFORM"
    CONTINUE.
empty-branch.
    IF a = 1 *> want "warning: no statement after IF"
    END-IF.
