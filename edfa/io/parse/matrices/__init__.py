"""Road matrices: in a table, as a square or with a row for each leg, or in a router's JSON."""
