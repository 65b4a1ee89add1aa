*> Posts a day's payments to accounts found by key, then lists the accounts by
*> holder and closes the empty ones. A bad payment is reported and skipped.
IDENTIFICATION DIVISION.
PROGRAM-ID. post-payments.
ENVIRONMENT DIVISION.
CONFIGURATION SECTION.
REPOSITORY.
    CLASS Account
    CLASS KeyedCollection
    CLASS Iterator
    CLASS Ledger EXPANDS KeyedCollection USING Account
    CLASS AccountIterator EXPANDS Iterator USING Account
    CLASS KeyedCollectionException
    PROPERTY holder
    PROPERTY balance
    PROPERTY ExceptionMessage.
DATA DIVISION.
WORKING-STORAGE SECTION.
01 opening-data.
   05 PIC X(23) VALUE "A-100Okafor      025000".
   05 PIC X(23) VALUE "A-205Bergstrom   004050".
   05 PIC X(23) VALUE "B-017Marchetti   120000".
01 REDEFINES opening-data.
   05 OCCURS 3.
      10 opening-number PIC X(5).
      10 opening-holder PIC X(12).
      10 opening-balance PIC 9(4)V99.
01 payment-data.
   05 PIC X(12) VALUE "B-017-019999".
   05 PIC X(12) VALUE "C-999+001000".
   05 PIC X(12) VALUE "A-205-004050".
   05 PIC X(12) VALUE "A-100+007525".
01 REDEFINES payment-data.
   05 OCCURS 4.
      10 payment-number PIC X(5).
      10 payment-amount PIC S9(4)V99 SIGN LEADING SEPARATE.
01 i PIC 9.
01 accounts USAGE OBJECT REFERENCE Ledger.
01 by-holder USAGE OBJECT REFERENCE AccountIterator.
01 an-account USAGE OBJECT REFERENCE Account.
01 problem USAGE OBJECT REFERENCE KeyedCollectionException.
01 account-number PIC X(5).
01 shown-balance PIC Z,ZZ9.99-.
PROCEDURE DIVISION.
DECLARATIVES.
bad-payment SECTION.
    USE AFTER EXCEPTION OBJECT KeyedCollectionException.
    SET problem TO EXCEPTION-OBJECT AS KeyedCollectionException
    DISPLAY "payment " i " skipped: " ExceptionMessage OF problem.
END DECLARATIVES.
main-line SECTION.
    INVOKE Ledger "New" RETURNING accounts
    PERFORM open-account VARYING i FROM 1 BY 1 UNTIL i > 3
    PERFORM post-payment VARYING i FROM 1 BY 1 UNTIL i > 4
    INVOKE accounts "CreateIterator" USING "ByHolder" RETURNING by-holder
    PERFORM list-account accounts::"CountObjects" TIMES
    MOVE accounts::"CountObjects" TO i
    DISPLAY i " accounts stay open"
    STOP RUN.

open-account.
    INVOKE Account "New" RETURNING an-account
    MOVE opening-holder (i) TO holder OF an-account
    MOVE opening-balance (i) TO balance OF an-account
    INVOKE accounts "AddKeyed" USING an-account opening-number (i).

post-payment.
    *> A look-up that fails leaves its RETURNING item alone.
    SET an-account TO NULL
    INVOKE accounts "ReturnKeyedObject" USING payment-number (i) RETURNING an-account
    IF an-account NOT = NULL
        ADD payment-amount (i) TO balance OF an-account
    END-IF.

list-account.
    INVOKE by-holder "ReturnNext" RETURNING an-account
    INVOKE accounts "ReturnKeyFromOrdinal" USING by-holder::"CollectionOrdinal" RETURNING account-number
    IF balance OF an-account = 0
        DISPLAY account-number " " holder OF an-account "  closed"
        INVOKE by-holder "DeleteCurrent"
    ELSE
        MOVE balance OF an-account TO shown-balance
        DISPLAY account-number " " holder OF an-account shown-balance
    END-IF.
END PROGRAM post-payments.

IDENTIFICATION DIVISION.
CLASS-ID. Account INHERITS FROM BASE.
ENVIRONMENT DIVISION.
CONFIGURATION SECTION.
REPOSITORY.
    CLASS BASE.
OBJECT.
DATA DIVISION.
WORKING-STORAGE SECTION.
01 holder PIC X(12) PROPERTY.
01 balance PIC S9(4)V99 PACKED-DECIMAL PROPERTY.
PROCEDURE DIVISION.
    METHOD-ID. ByHolder.
    DATA DIVISION.
    LINKAGE SECTION.
    01 sequence-value PIC N(12).
    PROCEDURE DIVISION RETURNING sequence-value.
        MOVE FUNCTION UPPER-CASE (holder) TO sequence-value.
    END METHOD ByHolder.
END OBJECT.
END CLASS Account.
