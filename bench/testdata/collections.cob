*> The work of BenchmarkCollections. Its arguments are the kind of work and the number of members.
PROGRAM-ID. collections.
ENVIRONMENT DIVISION. CONFIGURATION SECTION.
REPOSITORY. CLASS Account CLASS KeyedCollection CLASS SortedCollection PROPERTY code-name.
DATA DIVISION. WORKING-STORAGE SECTION.
01 work PIC X(8).
01 members PIC 9(9) COMP-5.
01 i PIC 9(9) COMP-5.
01 scattered PIC 9(18) COMP-5.
01 digits PIC 9(10).
01 key-text REDEFINES digits PIC X(10).
01 keyed USAGE OBJECT REFERENCE KeyedCollection.
01 sorted USAGE OBJECT REFERENCE SortedCollection.
01 one USAGE OBJECT REFERENCE Account.
PROCEDURE DIVISION.
    ACCEPT work FROM ARGUMENT-VALUE
    ACCEPT members FROM ARGUMENT-VALUE
    IF work = "keyed"
        INVOKE KeyedCollection "New" RETURNING keyed
        PERFORM VARYING i FROM 1 BY 1 UNTIL i > members
            PERFORM make-account
            INVOKE keyed "AddKeyed" USING one key-text
        END-PERFORM
        PERFORM VARYING i FROM 1 BY 1 UNTIL i > members
            PERFORM make-key
            INVOKE keyed "ReturnKeyedObject" USING key-text RETURNING one
        END-PERFORM
    ELSE
        INVOKE SortedCollection "NewSortedCollection" USING "SequenceValue" RETURNING sorted
        PERFORM VARYING i FROM 1 BY 1 UNTIL i > members
            PERFORM make-account
            INVOKE sorted "AddObject" USING one
        END-PERFORM
        COMPUTE i = members / 2
        INVOKE sorted "ReturnObject" USING i RETURNING one
    END-IF
    DISPLAY code-name OF one
    STOP RUN.
make-key.
    COMPUTE scattered = i * 2654435761
    COMPUTE digits = FUNCTION MOD(scattered, 4294967296).
make-account.
    PERFORM make-key
    INVOKE Account "New" RETURNING one
    MOVE key-text TO code-name OF one.
END PROGRAM collections.

CLASS-ID. Account INHERITS BASE.
ENVIRONMENT DIVISION. CONFIGURATION SECTION. REPOSITORY. CLASS BASE.
OBJECT. DATA DIVISION. WORKING-STORAGE SECTION.
01 code-name PIC X(10) PROPERTY.
PROCEDURE DIVISION.
METHOD-ID. SequenceValue.
DATA DIVISION. LINKAGE SECTION. 01 sequence-value PIC X(10).
PROCEDURE DIVISION RETURNING sequence-value.
    MOVE code-name TO sequence-value.
END METHOD SequenceValue.
END OBJECT.
END CLASS Account.
