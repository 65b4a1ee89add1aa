*> --- S1: at most one
CLASS-ID. c.
OBJECT.
PROCEDURE DIVISION.
AUTO-METHOD. FINALIZER.
END AUTO-METHOD.
AUTO-METHOD. FINALIZER. *> want "only one finalizer"
END AUTO-METHOD.
END OBJECT.
END CLASS c.
*> --- S2: not in a factory
CLASS-ID. c.
FACTORY.
PROCEDURE DIVISION.
AUTO-METHOD. FINALIZER. *> want "cannot be defined in a FACTORY paragraph"
PROCEDURE DIVISION.
    EXIT AUTO-METHOD.
END AUTO-METHOD.
METHOD-ID. m.
END METHOD m.
END FACTORY.
END CLASS c.
*> --- S2: not in an interface
INTERFACE-ID. i.
PROCEDURE DIVISION.
IDENTIFICATION DIVISION.
AUTO-METHOD. FINALIZER. *> want "cannot be defined in an interface"
END AUTO-METHOD.
END INTERFACE i.
*> --- S2: not in a program, nor after one
PROGRAM-ID. p.
PROCEDURE DIVISION.
    DISPLAY "a".
AUTO-METHOD. FINALIZER. *> want "cannot be defined in a program"
PROCEDURE DIVISION.
    DISPLAY "b".
END AUTO-METHOD.
more.
    GOBACK.
END PROGRAM p.
AUTO-METHOD. FINALIZER. *> want "cannot be defined outside a class"
END AUTO-METHOD.
*> --- S2: no parameters, raising or screens
CLASS-ID. c.
OBJECT.
PROCEDURE DIVISION.
AUTO-METHOD. FINALIZER.
DATA DIVISION.
SCREEN SECTION. *> want "a finalizer cannot have a SCREEN SECTION"
01 s. 05 LINE 1 VALUE "x".
PROCEDURE DIVISION USING a RETURNING b. *> want "cannot have a USING phrase"
    EXIT AUTO-METHOD RAISING LAST EXCEPTION *> want "cannot end with a RAISING phrase"
    EXIT METHOD RAISING SELF *> want "cannot end with a RAISING phrase"
    GOBACK RAISING EXCEPTION EC-USER-X. *> want "cannot end with a RAISING phrase"
END AUTO-METHOD.
METHOD-ID. m.
PROCEDURE DIVISION.
    EXIT AUTO-METHOD. *> want "only in a finalizer"
END METHOD m.
END OBJECT.
END CLASS c.
*> --- S2: RETURNING, and a misspelt header
CLASS-ID. c.
OBJECT.
PROCEDURE DIVISION.
AUTO-METHOD. FINALISER. *> want "expected FINALIZER, found FINALISER"
PROCEDURE DIVISION RETURNING b. *> want "cannot have a RETURNING phrase"
END AUTO-METHOD.
END OBJECT.
END CLASS c.
*> --- S2: RAISING
CLASS-ID. c.
OBJECT.
PROCEDURE DIVISION.
AUTO-METHOD. FINALIZER.
PROCEDURE DIVISION RAISING c. *> want "cannot have a RAISING phrase"
END METHOD. *> want "expected END AUTO-METHOD, found END METHOD"
END OBJECT.
END CLASS c.
