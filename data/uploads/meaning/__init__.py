"""Stage 3, a table to its meaning: a `Run` of cells for each measure, place, sex and year."""
