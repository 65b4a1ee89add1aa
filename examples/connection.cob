*> Connections to a server that allows two at a time. A client that finds none
*> free has the dropped ones finalized, and tries again.

IDENTIFICATION DIVISION.
PROGRAM-ID. connection-example.
ENVIRONMENT DIVISION.
CONFIGURATION SECTION.
REPOSITORY.
    CLASS Connection.
DATA DIVISION.
WORKING-STORAGE SECTION.
01 kept    USAGE OBJECT REFERENCE Connection.
01 passing USAGE OBJECT REFERENCE Connection.
PROCEDURE DIVISION.
    SET kept TO Connection::"Connect"
    PERFORM 2 TIMES
        SET passing TO Connection::"Connect"
        SET passing TO NULL
    END-PERFORM
    DISPLAY "stopping"
    STOP RUN.
END PROGRAM connection-example.

IDENTIFICATION DIVISION.
CLASS-ID. Connection INHERITS FROM BASE.
ENVIRONMENT DIVISION.
CONFIGURATION SECTION.
REPOSITORY.
    CLASS BASE
    PROPERTY ticket.

FACTORY.
PROCEDURE DIVISION.

    METHOD-ID. Connect.
    DATA DIVISION.
    LOCAL-STORAGE SECTION.
    01 granted PIC 9.
    LINKAGE SECTION.
    01 made USAGE OBJECT REFERENCE Connection.
    PROCEDURE DIVISION RETURNING made.
        CALL "server" USING "open " granted
        IF granted = 0
            INVOKE SELF "InvokeFinalizers"
            CALL "server" USING "open " granted
        END-IF
        IF granted > 0
            SET made TO SELF::"New"
            MOVE granted TO ticket OF made
        END-IF.
    END METHOD Connect.
END FACTORY.

OBJECT.
DATA DIVISION.
WORKING-STORAGE SECTION.
01 ticket PIC 9 PROPERTY.
PROCEDURE DIVISION.

    AUTO-METHOD. FINALIZER.
    PROCEDURE DIVISION.
        CALL "server" USING "close" ticket.
    END AUTO-METHOD.
END OBJECT.
END CLASS Connection.

*> Stands for a database's client library. It is RECURSIVE so that a finalizer
*> can call it at any time.
IDENTIFICATION DIVISION.
PROGRAM-ID. server RECURSIVE.
DATA DIVISION.
WORKING-STORAGE SECTION.
01 issued PIC 9 VALUE 0.
01 in-use PIC 9 VALUE 0.
LINKAGE SECTION.
01 request PIC X(5).
01 ticket  PIC 9.
PROCEDURE DIVISION USING request ticket.
    EVALUATE TRUE
        WHEN request = "close"
            SUBTRACT 1 FROM in-use
            DISPLAY "server: connection " ticket " released"
        WHEN in-use = 2
            MOVE 0 TO ticket
            DISPLAY "server: busy"
        WHEN OTHER
            ADD 1 TO issued in-use
            MOVE issued TO ticket
            DISPLAY "server: connection " ticket " opened"
    END-EVALUATE
    GOBACK.
END PROGRAM server.
