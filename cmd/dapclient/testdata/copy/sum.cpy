*> Adds a row to the total.
    add price (i) to total.
