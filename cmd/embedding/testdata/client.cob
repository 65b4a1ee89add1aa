*> Drops one connection and keeps another. Go opens them, and their finalizer closes them.
IDENTIFICATION DIVISION.
PROGRAM-ID. client.
ENVIRONMENT DIVISION.
CONFIGURATION SECTION.
REPOSITORY.
    CLASS Connection.
DATA DIVISION.
WORKING-STORAGE SECTION.
01 server  PIC X(60).
01 kept    USAGE OBJECT REFERENCE Connection.
01 dropped USAGE OBJECT REFERENCE Connection.
PROCEDURE DIVISION.
    ACCEPT server FROM COMMAND-LINE
    INVOKE Connection "New" RETURNING kept
    INVOKE kept "Connect" USING server
    INVOKE Connection "New" RETURNING dropped
    INVOKE dropped "Connect" USING server
    DISPLAY "dropping the second"
    SET dropped TO NULL
    INVOKE Connection "InvokeFinalizers"
    DISPLAY "stopping"
    STOP RUN.
END PROGRAM client.

IDENTIFICATION DIVISION.
CLASS-ID. Connection INHERITS FROM BASE.
ENVIRONMENT DIVISION.
CONFIGURATION SECTION.
REPOSITORY.
    CLASS BASE.
OBJECT.
DATA DIVISION.
WORKING-STORAGE SECTION.
01 ticket USAGE BINARY-LONG VALUE 0.
PROCEDURE DIVISION.

    METHOD-ID. Connect.
    DATA DIVISION.
    LINKAGE SECTION.
    01 server PIC X(60).
    PROCEDURE DIVISION USING server.
        CALL "net-open" USING server RETURNING ticket.
    END METHOD Connect.

    AUTO-METHOD. FINALIZER.
    PROCEDURE DIVISION.
        IF ticket > 0
            CALL "net-close" USING BY VALUE ticket
        END-IF.
    END AUTO-METHOD.
END OBJECT.
END CLASS Connection.
