identification division. program-id. spin.
procedure division.
    perform until 1 = 0
        continue
    end-perform.
