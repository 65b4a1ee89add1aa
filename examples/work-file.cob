*> A temporary work file that removes itself, however its user leaves.

IDENTIFICATION DIVISION.
PROGRAM-ID. work-file-example.
ENVIRONMENT DIVISION.
CONFIGURATION SECTION.
REPOSITORY.
    CLASS BASE.
PROCEDURE DIVISION.
    CALL "take-notes"
    DISPLAY "the routine has returned"
    INVOKE BASE "InvokeFinalizers"
    DISPLAY "done"
    STOP RUN.
END PROGRAM work-file-example.

IDENTIFICATION DIVISION.
PROGRAM-ID. take-notes.
ENVIRONMENT DIVISION.
CONFIGURATION SECTION.
REPOSITORY.
    CLASS Work-File.
DATA DIVISION.
LOCAL-STORAGE SECTION.
01 scratch USAGE OBJECT REFERENCE Work-File.
PROCEDURE DIVISION.
    SET scratch TO Work-File::"Create" ("scratch.tmp")
    INVOKE scratch "Put" USING "first"
    INVOKE scratch "Put" USING "second"
    GOBACK.
END PROGRAM take-notes.

IDENTIFICATION DIVISION.
CLASS-ID. Work-File INHERITS FROM BASE.
ENVIRONMENT DIVISION.
CONFIGURATION SECTION.
REPOSITORY.
    CLASS BASE.

FACTORY.
PROCEDURE DIVISION.

    METHOD-ID. Create.
    DATA DIVISION.
    LINKAGE SECTION.
    01 a-name PIC X(40).
    01 created USAGE OBJECT REFERENCE Work-File.
    PROCEDURE DIVISION USING a-name RETURNING created.
        SET created TO SELF::"New"
        INVOKE created "Begin" USING a-name.
    END METHOD Create.
END FACTORY.

OBJECT.
ENVIRONMENT DIVISION.
INPUT-OUTPUT SECTION.
FILE-CONTROL.
    SELECT scratch-file ASSIGN USING scratch-name
        ORGANIZATION IS LINE SEQUENTIAL.
DATA DIVISION.
FILE SECTION.
FD scratch-file.
01 scratch-line PIC X(80).
WORKING-STORAGE SECTION.
01 scratch-name PIC X(40).
01 line-total   PIC 99 VALUE 0.
PROCEDURE DIVISION.

    METHOD-ID. Begin.
    DATA DIVISION.
    LINKAGE SECTION.
    01 a-name PIC X(40).
    PROCEDURE DIVISION USING a-name.
        MOVE a-name TO scratch-name
        OPEN OUTPUT scratch-file.
    END METHOD Begin.

    METHOD-ID. Put.
    DATA DIVISION.
    LINKAGE SECTION.
    01 a-line PIC X ANY LENGTH.
    PROCEDURE DIVISION USING a-line.
        WRITE scratch-line FROM a-line
        ADD 1 TO line-total.
    END METHOD Put.

    AUTO-METHOD. FINALIZER.
    PROCEDURE DIVISION.
        CLOSE scratch-file
        DELETE FILE scratch-file
        DISPLAY FUNCTION TRIM (scratch-name) " removed, with its " line-total " lines".
    END AUTO-METHOD.
END OBJECT.
END CLASS Work-File.
