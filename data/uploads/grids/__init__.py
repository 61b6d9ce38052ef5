"""Stage 1, bytes to grids: `unpack` opens any file as one `Grid` of text for each sheet."""
