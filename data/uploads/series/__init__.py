"""Stage 4, runs to checked numbers: `read_series` gives a `Series` that covers all ages once."""
