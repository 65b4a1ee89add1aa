*> Obeys lines of the form "target method operands", and answers each with one line.
*> The target is C, the collection, or I, its iterator. TestCollectionsFollowTheModel runs it.
PROGRAM-ID. driver.
COPY repository. PROPERTY ExceptionCode.
DATA DIVISION. WORKING-STORAGE SECTION.
01 request.
   05 target PIC X.
   05 method-name PIC X(20).
   05 operands PIC XX.
   05 member PIC 99.
   05 ordinal PIC 99.
   05 key-text PIC X(9).
01 answer PIC X(31).
01 pool. 05 members USAGE OBJECT REFERENCE Item OCCURS 99.
01 list USAGE OBJECT REFERENCE.
01 walker USAGE OBJECT REFERENCE.
01 receiver USAGE OBJECT REFERENCE.
01 one USAGE OBJECT REFERENCE Item.
01 raised USAGE OBJECT REFERENCE ExceptionInformation.
01 n PIC 99.
PROCEDURE DIVISION.
DECLARATIVES.
on-object SECTION. USE AFTER EXCEPTION OBJECT ExceptionInformation.
    SET raised TO EXCEPTION-OBJECT
    MOVE FUNCTION DISPLAY-OF(ExceptionCode OF raised) TO answer.
END DECLARATIVES.
main-line SECTION.
    PERFORM VARYING n FROM 1 BY 1 UNTIL n > 20
        SET members(n) TO Item::"Named"(FUNCTION CONCATENATE(n))
    END-PERFORM
    ACCEPT request
    EVALUATE request
    WHEN "Collection" INVOKE Collection "New" RETURNING list
    WHEN "OrderedCollection" INVOKE OrderedCollection "New" RETURNING list
    WHEN "KeyedCollection" INVOKE KeyedCollection "New" RETURNING list
    WHEN OTHER INVOKE SortedCollection "NewSortedCollection" USING "ByTag" RETURNING list
    END-EVALUATE
    ACCEPT request
    PERFORM UNTIL request = "end"
        PERFORM obey
        DISPLAY FUNCTION TRIM(answer)
        ACCEPT request
    END-PERFORM
    STOP RUN.
obey.
    MOVE "ok" TO answer
    SET one TO NULL
    IF member > 0 SET one TO members(member) END-IF
    IF target = "C" SET receiver TO list ELSE SET receiver TO walker END-IF
    *> Member, ordinal and key go in; an object, a number, text, the list or the iterator comes out.
    EVALUATE operands
    WHEN "--" INVOKE receiver method-name
    WHEN "m-" INVOKE receiver method-name USING one
    WHEN "mo" INVOKE receiver method-name USING one ordinal
    WHEN "mk" INVOKE receiver method-name USING one key-text
    WHEN "mT" INVOKE receiver method-name USING one RETURNING answer
    WHEN "-T" INVOKE receiver method-name RETURNING answer
    WHEN "oT" INVOKE receiver method-name USING ordinal RETURNING answer
    WHEN "-O" INVOKE receiver method-name RETURNING one
    WHEN "oO" INVOKE receiver method-name USING ordinal RETURNING one
    WHEN "kO" INVOKE receiver method-name USING key-text RETURNING one
    WHEN "-L" INVOKE receiver method-name RETURNING list
    WHEN "kI" INVOKE receiver method-name USING key-text RETURNING walker
    END-EVALUATE
    IF operands(2:1) = "O" AND answer = "ok" MOVE tag OF one TO answer END-IF.
END PROGRAM driver.
