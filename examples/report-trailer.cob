*> A report that gets its trailer although the program stops in mid-run.
*> Finalizers run before files are closed. The report is left in sales.txt.

IDENTIFICATION DIVISION.
PROGRAM-ID. report-trailer-example.
ENVIRONMENT DIVISION.
CONFIGURATION SECTION.
REPOSITORY.
    CLASS Sales-Report.
DATA DIVISION.
WORKING-STORAGE SECTION.
01 sales USAGE OBJECT REFERENCE Sales-Report.
PROCEDURE DIVISION.
    SET sales TO Sales-Report::"New"
    INVOKE sales "Begin"
    INVOKE sales "Sold" USING "bread" 3.20
    INVOKE sales "Sold" USING "cheese" 11.75
    DISPLAY "stopping with the report open"
    STOP RUN.
END PROGRAM report-trailer-example.

IDENTIFICATION DIVISION.
CLASS-ID. Sales-Report INHERITS FROM BASE.
ENVIRONMENT DIVISION.
CONFIGURATION SECTION.
REPOSITORY.
    CLASS BASE.

OBJECT.
ENVIRONMENT DIVISION.
INPUT-OUTPUT SECTION.
FILE-CONTROL.
    SELECT print-file ASSIGN TO "sales.txt"
        ORGANIZATION IS LINE SEQUENTIAL.
DATA DIVISION.
FILE SECTION.
FD print-file.
01 print-line.
   05 print-text   PIC X(10).
   05 print-amount PIC ZZZ9.99.
WORKING-STORAGE SECTION.
01 total PIC 9(4)V99 VALUE 0.
PROCEDURE DIVISION.

    METHOD-ID. Begin.
    PROCEDURE DIVISION.
        OPEN OUTPUT print-file
        WRITE print-line FROM "SALES".
    END METHOD Begin.

    METHOD-ID. Sold.
    DATA DIVISION.
    LINKAGE SECTION.
    01 article PIC X(10).
    01 amount  PIC 9(4)V99.
    PROCEDURE DIVISION USING article amount.
        MOVE article TO print-text
        MOVE amount TO print-amount
        WRITE print-line
        ADD amount TO total.
    END METHOD Sold.

    AUTO-METHOD. FINALIZER.
    PROCEDURE DIVISION.
        MOVE "TOTAL" TO print-text
        MOVE total TO print-amount
        WRITE print-line
        CLOSE print-file
        DISPLAY "trailer written".
    END AUTO-METHOD.
END OBJECT.
END CLASS Sales-Report.
