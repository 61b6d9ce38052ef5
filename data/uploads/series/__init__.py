"""Stage 4, runs to checked numbers: `read_series` gives a `AgeSeries` that covers all ages once."""
