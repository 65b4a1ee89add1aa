*> A small bank's end of day. Each account's postings go through a work file,
*> over a connection from a pool of two, into one report.
*>
*> Nothing here deletes a work file, gives a connection back or ends the
*> report. The objects' finalizers do that, once the program has let go of them.

IDENTIFICATION DIVISION.
PROGRAM-ID. end-of-day.
ENVIRONMENT DIVISION.
CONFIGURATION SECTION.
REPOSITORY.
    CLASS Batch
    CLASS Day-Report.
DATA DIVISION.
WORKING-STORAGE SECTION.
01 posting-data.
   05 FILLER PIC X(16) VALUE "ACME    +0125000".
   05 FILLER PIC X(16) VALUE "ACME    -0031050".
   05 FILLER PIC X(16) VALUE "BAKER   +0009999".
   05 FILLER PIC X(16) VALUE "BAKER   +0420000".
   05 FILLER PIC X(16) VALUE "BAKER   -0001500".
   05 FILLER PIC X(16) VALUE "CARVER  -0087525".
01 postings REDEFINES posting-data.
   05 posting OCCURS 6 TIMES INDEXED BY n.
      10 posting-account PIC X(8).
      10 posting-amount  PIC S9(5)V99 SIGN LEADING SEPARATE.
01 the-report USAGE OBJECT REFERENCE Day-Report.
01 the-batch  USAGE OBJECT REFERENCE Batch.
01 account    PIC X(8).
PROCEDURE DIVISION.
    SET the-report TO Day-Report::"New"
    SET n TO 1
    PERFORM settle-account UNTIL n > 6
    DISPLAY "STOP RUN finalizes what is left"
    STOP RUN.

settle-account.
    MOVE posting-account (n) TO account
    DISPLAY "Settling " FUNCTION TRIM (account)
    *> This drops the only reference to the previous batch.
    SET the-batch TO Batch::"New"
    INVOKE the-batch "Begin" USING account
    PERFORM UNTIL n > 6 OR posting-account (n) NOT = account
        INVOKE the-batch "Post" USING posting-amount (n)
        SET n UP BY 1
    END-PERFORM
    INVOKE the-report "Add-Line" USING account the-batch::"Balance".
END PROGRAM end-of-day.


*> One account's postings, kept in a work file.
IDENTIFICATION DIVISION.
CLASS-ID. Batch INHERITS FROM BASE.
ENVIRONMENT DIVISION.
CONFIGURATION SECTION.
REPOSITORY.
    CLASS BASE
    CLASS Connection.
OBJECT.
ENVIRONMENT DIVISION.
INPUT-OUTPUT SECTION.
FILE-CONTROL.
    SELECT work-file ASSIGN USING work-name.
DATA DIVISION.
FILE SECTION.
FD work-file.
01 work-amount PIC S9(5)V99 PACKED-DECIMAL.
WORKING-STORAGE SECTION.
01 work-name PIC X(24).
01 link      USAGE OBJECT REFERENCE Connection.
PROCEDURE DIVISION.

    METHOD-ID. Begin.
    DATA DIVISION.
    LINKAGE SECTION.
    01 account PIC X(8).
    PROCEDURE DIVISION USING account.
        SET link TO Connection::"Acquire"
        STRING "demo-" account ".tmp" DELIMITED BY SPACE INTO work-name
        OPEN OUTPUT work-file
        DISPLAY "  " FUNCTION TRIM (work-name) " created".
    END METHOD Begin.

    METHOD-ID. Post.
    DATA DIVISION.
    LINKAGE SECTION.
    01 amount PIC S9(5)V99 SIGN LEADING SEPARATE.
    PROCEDURE DIVISION USING amount.
        WRITE work-amount FROM amount.
    END METHOD Post.

    METHOD-ID. Balance.
    DATA DIVISION.
    LINKAGE SECTION.
    01 total PIC S9(7)V99.
    PROCEDURE DIVISION RETURNING total.
        MOVE 0 TO total
        CLOSE work-file
        OPEN INPUT work-file
        PERFORM UNTIL EXIT
            READ work-file AT END EXIT PERFORM END-READ
            ADD work-amount TO total
        END-PERFORM.
    END METHOD Balance.

    *> An owner is finalized before what it owns, so this runs before the
    *> connection is given back.
    AUTO-METHOD. FINALIZER.
    PROCEDURE DIVISION.
        CLOSE work-file
        DELETE FILE work-file
        DISPLAY "    finalizer: " FUNCTION TRIM (work-name) " deleted".
    END AUTO-METHOD.
END OBJECT.
END CLASS Batch.


*> One of two lines to the ledger. The factory keeps the pool.
IDENTIFICATION DIVISION.
CLASS-ID. Connection INHERITS FROM BASE.
ENVIRONMENT DIVISION.
CONFIGURATION SECTION.
REPOSITORY.
    CLASS BASE
    PROPERTY line-number.
FACTORY.
DATA DIVISION.
WORKING-STORAGE SECTION.
01 pool VALUE "FF".
   88 pool-is-empty VALUE "BB".
   05 FILLER PIC X OCCURS 2 TIMES INDEXED BY slot.
      88 line-is-free VALUE "F" FALSE "B".
PROCEDURE DIVISION.

    METHOD-ID. Acquire.
    DATA DIVISION.
    LINKAGE SECTION.
    01 acquired USAGE OBJECT REFERENCE Connection.
    PROCEDURE DIVISION RETURNING acquired.
        IF pool-is-empty
            DISPLAY "  no line is free: InvokeFinalizers"
            INVOKE SELF "InvokeFinalizers"
        END-IF
        PERFORM VARYING slot FROM 1 BY 1 UNTIL line-is-free (slot)
            CONTINUE
        END-PERFORM
        SET line-is-free (slot) TO FALSE
        SET acquired TO SELF::"New"
        SET line-number OF acquired TO slot
        DISPLAY "  line " line-number OF acquired " acquired".
    END METHOD Acquire.

    METHOD-ID. Give-Back.
    DATA DIVISION.
    LINKAGE SECTION.
    01 which PIC 9.
    PROCEDURE DIVISION USING which.
        SET line-is-free (which) TO TRUE.
    END METHOD Give-Back.
END FACTORY.

OBJECT.
DATA DIVISION.
WORKING-STORAGE SECTION.
01 line-number PIC 9 PROPERTY.
PROCEDURE DIVISION.

    AUTO-METHOD. FINALIZER.
    PROCEDURE DIVISION.
        INVOKE Connection "Give-Back" USING line-number
        DISPLAY "    finalizer: line " line-number " released".
    END AUTO-METHOD.
END OBJECT.
END CLASS Connection.


*> The day's balances. No path to STOP RUN can forget the trailer.
IDENTIFICATION DIVISION.
CLASS-ID. Day-Report INHERITS FROM BASE.
ENVIRONMENT DIVISION.
CONFIGURATION SECTION.
REPOSITORY.
    CLASS BASE.
OBJECT.
DATA DIVISION.
WORKING-STORAGE SECTION.
01 accounts  PIC 9        VALUE 0.
01 day-total PIC S9(7)V99 VALUE 0.
01 shown     PIC -$$$,$$9.99.
PROCEDURE DIVISION.

    METHOD-ID. Add-Line.
    DATA DIVISION.
    LINKAGE SECTION.
    01 account PIC X(8).
    01 balance PIC S9(7)V99.
    PROCEDURE DIVISION USING account balance.
        ADD 1 TO accounts
        ADD balance TO day-total
        MOVE balance TO shown
        DISPLAY "  report: " account shown.
    END METHOD Add-Line.

    AUTO-METHOD. FINALIZER.
    PROCEDURE DIVISION.
        MOVE day-total TO shown
        DISPLAY "    finalizer: report trailer, " accounts " accounts, total " shown.
    END AUTO-METHOD.
END OBJECT.
END CLASS Day-Report.
