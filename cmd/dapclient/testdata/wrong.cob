identification division. program-id. wrong.
data division. working-storage section.
01 i pic 9.
01 line-given pic x(3).
01 who pic x(3).
01 cells. 05 cell pic x occurs 3.
procedure division.
    accept i
    accept line-given from command-line
    accept who from environment "WHO"
    display line-given " " who
    move "x" to cell (i).
