"""Stage 2, a grid to a tidy table: `find_table` gives a `TidyTable`, with a row for each age."""
