// Sorts tables.
