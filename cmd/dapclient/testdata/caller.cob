identification division. program-id. caller.
procedure division.
    call "pay".
